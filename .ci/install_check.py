"""Installs the project as a user would, in a new environment outside the checkout, and uses it."""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent.parent
SOURCES = ("wheel", "sdist", "git")


def run(*command: str | Path, folder: Path) -> str:
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def check_contents(wheel: Path) -> None:
    """The wheel holds one top-level package, with every module of the checkout and py.typed."""
    names = {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name}
    expected = {"ising_exact/py.typed"}
    for folder, prefix in (("ising_exact", ""), ("proofs", "ising_exact/")):
        files = (path for path in (CHECKOUT / folder).rglob("*") if path.is_file())
        sources = (path for path in files if "__pycache__" not in path.parts)
        expected |= {prefix + path.relative_to(CHECKOUT).as_posix() for path in sources}
    if names != expected:
        sys.exit(f"the wheel lacks {sorted(expected - names)} and adds {sorted(names - expected)}")


def check_use(requirement: str, python: str, folder: Path, full: bool) -> None:
    folder.mkdir()
    run(python, "-m", "venv", "venv", folder=folder)
    scripts = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
    run(scripts / "python", "-m", "pip", "install", requirement, folder=folder)

    def command(*arguments: str) -> str:
        return run(scripts / "ising-exact", *arguments, folder=folder)

    assert command("dos", "2x2", "--format", "csv").split() == ["E,g", "-4,2", "0,12", "4,2"]
    (state,) = json.loads(command("thermo", "16", "16", "--beta", "0.44", "--format", "json"))
    assert state["ln_Z"] == "232.393789864671", state
    command("verify", "--report", "report.html", *([] if full else ["--only", "A.20,III.21"]))
    assert "III.21" in (folder / "report.html").read_text(encoding="utf-8")
    if shutil.which("coqc"):
        found = json.loads(command("verify", "--formal", "--only", "D.6", "--format", "json"))
        assert "D_6_1" in found["coq"]["theorems"], found["coq"]
    # In the checkout, Python takes the package from there, and not the installed one.
    for place in (folder, CHECKOUT):
        verdict = run(
            scripts / "python", "-m", "ising_exact", "verify", "--only", "II.22", folder=place
        )
        assert "II.22" in verdict, verdict


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--python", default=sys.executable, help="the interpreter to install for")
    parser.add_argument("--source", action="append", choices=SOURCES, help="default: all three")
    parser.add_argument("--full", action="store_true", help="verify every claim, not a few")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        run(sys.executable, "-m", "build", "--outdir", scratch, CHECKOUT, folder=scratch)
        wheel, sdist = next(scratch.glob("*.whl")), next(scratch.glob("*.tar.gz"))
        check_contents(wheel)
        requirements = {"wheel": wheel, "sdist": sdist, "git": f"git+{CHECKOUT.as_uri()}"}
        for source in options.source or SOURCES:
            check_use(str(requirements[source]), options.python, scratch / source, options.full)
            print(f"{source}: installed; dos, thermo and verify work", flush=True)


if __name__ == "__main__":
    main()
