"""`verify --formal`: has Coq check some of the listed theorems, from their sources."""

import sys
from collections.abc import Collection
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ising_exact.runtime.execution import Execution
from ising_exact.runtime.progress import counted
from ising_exact.verifier.formal.build import CoqBuild, CoqRefusal
from ising_exact.verifier.formal.gate import require_closed
from ising_exact.verifier.formal.names import SOURCES, listed_theorems


@dataclass(frozen=True)
class FormalCheck:
    """What Coq said in one run.

    Attributes:
        version: That of Coq.
        theorems: Those that it compiled and found to assume nothing; none if it refused.
        error: Its words, if it refused.
    """

    version: str
    theorems: tuple[str, ...]
    error: str | None = None

    def to_json(self) -> dict[str, Any]:
        """The JSON form."""
        return {"version": self.version, "theorems": list(self.theorems), "error": self.error}


def check_formally(names: Collection[str | None] | None, execution: Execution) -> FormalCheck:
    """Checks these theorems, or all. It starts afresh, so that no earlier run need be trusted."""
    chosen = {
        module: wanted
        for module, listed in listed_theorems().items()
        if (wanted := [name for name in listed if names is None or name in names])
    }
    with TemporaryDirectory(prefix="ising-exact-") as folder:
        build = CoqBuild(SOURCES, Path(folder), workers=execution.local_workers)
        try:
            stale, compiled = build.compile(chosen)
            if execution.progress and stale:
                print(f"Coq compiles {stale} files, which may take minutes.", file=sys.stderr)
            with closing(compiled):
                list(counted(compiled, stale, "Coq") if execution.progress else compiled)
            require_closed(build, chosen)
        except CoqRefusal as refusal:
            return FormalCheck(build.version, (), str(refusal))
    return FormalCheck(build.version, tuple(name for some in chosen.values() for name in some))
