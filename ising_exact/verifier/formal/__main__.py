"""`make formal`: compiles every .v file, and requires each listed theorem to be closed."""

import argparse
import sys
from contextlib import closing
from pathlib import Path

from ising_exact.errors import InputError
from ising_exact.runtime.files import locked
from ising_exact.runtime.resources import available_cores
from ising_exact.verifier.formal.build import CoqBuild, CoqRefusal
from ising_exact.verifier.formal.gate import require_closed
from ising_exact.verifier.formal.names import SOURCES, listed_theorems


def main(arguments: list[str]) -> int:
    """The exit status: 1 if Coq refuses something, and 2 if it is not installed."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where to compile; it is kept for the next run")
    parser.add_argument("--workers", type=int, default=available_cores())
    options = parser.parse_args(arguments)
    folder, theorems = options.folder / "formal", listed_theorems()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with locked(folder):
            build = CoqBuild(SOURCES, folder, workers=max(1, options.workers))
            stale, compiled = build.compile([*build.modules, *theorems])
            with closing(compiled):
                for number, module in enumerate(compiled, 1):
                    print(f"[{number}/{stale}] {module}", flush=True)
            require_closed(build, theorems)
    except (InputError, CoqRefusal) as error:
        print(error, file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        print("interrupted; the next run goes on from here", file=sys.stderr)
        return 130
    count = sum(map(len, theorems.values()))
    print(f"Coq {build.version} accepts {len(build.modules)} files; {count} theorems are closed.")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
