"""Compiles Coq sources in a folder apart: several at once, and only those that have changed."""

import hashlib
import re
import shutil
import subprocess
import time
from collections.abc import Generator, Iterable, Mapping
from contextlib import ExitStack
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from ising_exact.errors import ComputationError, InputError
from ising_exact.runtime.interrupts import starting_processes

ROOT = "Ising"
INSTALL = (
    "sudo apt-get install coq libcoq-mathcomp-algebra libcoq-mathcomp-field "
    "libcoq-mathcomp-algebra-tactics libcoq-mathcomp-zify"
)
TESTED = "Coq 8.16.1 with MathComp 1.15.0, Algebra Tactics 1.0.0 and Mczify 1.2.0"

_LOAD_PATH = ("-Q", ".", ROOT)
_SECONDS_A_POLL = 0.05
_LINES_OF_AN_ERROR = 20


class CoqRefusal(ComputationError):
    """Coq did not accept a file, or found that a theorem assumes something."""


def coq_version() -> str:
    """The version of the installed Coq. Without one, an `InputError` says how to install it."""
    if not (shutil.which("coqc") and shutil.which("coqdep")):
        raise _missing("Coq")
    return _output("coqc", "-print-version").partition(" ")[0]


def _missing(what: str) -> InputError:
    return InputError(f"{what} is not installed; on Debian or Ubuntu run: {INSTALL}")


def _output(*command: str, folder: Path | None = None) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        raise CoqRefusal(f"{command[0]} failed: {done.stderr.strip()}")
    return done.stdout


class CoqBuild:
    """A copy of all .v files under `sources` in `folder`, where they are compiled.

    A module is named as under the logical root: "lines.Transfer" for lines/Transfer.v.
    """

    def __init__(self, sources: Path, folder: Path, *, workers: int) -> None:
        self.version = coq_version()
        self.folder, self.workers = folder, workers
        files = {path.relative_to(sources): path.read_bytes() for path in sources.rglob("*.v")}
        self._texts = {_module(path): files[path] for path in sorted(files)}
        folder.mkdir(parents=True, exist_ok=True)
        # What a deleted source left behind would go on satisfying its importers.
        for path in (*folder.rglob("*.v"), *folder.rglob("*.vo")):
            if path.relative_to(folder).with_suffix(".v") not in files:
                path.unlink()
        for path, text in files.items():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_bytes(text)
        self._imports = self._read_imports()

    @property
    def modules(self) -> tuple[str, ...]:
        """All that there are."""
        return tuple(self._texts)

    def compile(self, modules: Iterable[str]) -> tuple[int, Generator[str, None, None]]:
        """How many of these and of their imports are stale, and each as it is compiled."""
        stamps = self._stamps(modules)
        stale = {name: stamp for name, stamp in stamps.items() if not self._has(name, stamp)}
        return len(stale), self._compiled(stale)

    def answer(self, script: str) -> str:
        """What Coq prints for a script, which may import the compiled modules."""
        self._path("Question", ".v").write_text(script, encoding="utf-8")
        list(self._compiled({"Question": ""}))
        return self._path("Question", ".log").read_text("utf-8")

    def _path(self, module: str, suffix: str) -> Path:
        return self.folder / (module.replace(".", "/") + suffix)

    def _has(self, module: str, stamp: str) -> bool:
        compiled, kept = self._path(module, ".vo"), self._path(module, ".stamp")
        return compiled.exists() and kept.exists() and kept.read_text("utf-8") == stamp

    def _read_imports(self) -> Mapping[str, set[str]]:
        files = [module.replace(".", "/") + ".v" for module in self._texts]
        rules = _output("coqdep", *_LOAD_PATH, *files, folder=self.folder) if files else ""
        return {
            _module(Path(target)): {_module(Path(n)) for n in needs.split() if n.endswith(".vo")}
            & self._texts.keys()
            for target, needs in re.findall(r"^(\S+\.vo) .*?:(.*)$", rules, re.MULTILINE)
        }

    def _stamps(self, modules: Iterable[str]) -> dict[str, str]:
        """For these and all that they import, a digest of everything that went into each."""
        needed, waiting = {}, list(modules)
        while waiting:
            if (module := waiting.pop()) not in self._texts:
                raise CoqRefusal(f"there is no file {module.replace('.', '/')}.v")
            if module not in needed:
                needed[module] = self._imports[module]
                waiting += needed[module]
        try:
            order = list(TopologicalSorter(needed).static_order())
        except CycleError as cycle:
            raise CoqRefusal("these import one another: " + ", ".join(cycle.args[1][1:])) from None
        installed = Path(_output("coqc", "-where").strip(), "user-contrib", "mathcomp")
        changed = max((path.stat().st_mtime for path in installed.glob("*/*.vo")), default=0)
        stamps: dict[str, str] = {}
        for module in order:
            below = [self.version, changed, *(stamps[name] for name in sorted(needed[module]))]
            stamps[module] = hashlib.sha256(repr(below).encode() + self._texts[module]).hexdigest()
        return stamps

    def _compiled(self, stamps: Mapping[str, str]) -> Generator[str, None, None]:
        """Each module as it is done. A refusal or Ctrl-C ends all the processes."""
        order = TopologicalSorter({m: self._imports.get(m, set()) & stamps.keys() for m in stamps})
        order.prepare()
        ready: list[str] = []
        running: dict[str, subprocess.Popen[bytes]] = {}
        with ExitStack() as stack:
            while order.is_active():
                ready += order.get_ready()
                while ready and len(running) < self.workers:
                    module = ready.pop(0)
                    with starting_processes():
                        running[module] = stack.enter_context(self._start(module))
                        stack.callback(running[module].kill)
                time.sleep(_SECONDS_A_POLL)
                for module in [name for name, job in running.items() if job.poll() is not None]:
                    if status := running.pop(module).returncode:
                        raise self._refusal(module, status)
                    self._path(module, ".stamp").write_text(stamps[module], encoding="utf-8")
                    order.done(module)
                    yield module

    def _start(self, module: str) -> subprocess.Popen[bytes]:
        self._path(module, ".stamp").unlink(missing_ok=True)
        with self._path(module, ".log").open("wb") as log:
            return subprocess.Popen(
                ["coqc", "-q", "-noglob", *_LOAD_PATH, module.replace(".", "/") + ".v"],
                cwd=self.folder,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )

    def _refusal(self, module: str, status: int) -> Exception:
        log = self._path(module, ".log").read_text("utf-8", errors="replace")
        if re.search(r"(physical path|locate library).*prefix mathcomp", " ".join(log.split())):
            return _missing("MathComp, or a part of it,")
        if "Error" not in log:
            return CoqRefusal(f"coqc ended with status {status} in {module}, perhaps out of memory")
        error = log[max(log.rfind('File "', 0, log.find("Error")), 0) :].strip().splitlines()
        return CoqRefusal("\n".join(error[:_LINES_OF_AN_ERROR]))


def _module(path: Path) -> str:
    return ".".join(path.with_suffix("").parts)
