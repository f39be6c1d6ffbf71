"""Runs the Jupytext sources in this folder and writes the executed notebooks beside them.

python notebooks/build.py            rebuilds every notebook
python notebooks/build.py 3 5        only those whose names begin so
python notebooks/build.py --check    writes nothing, and fails on an error or a stale notebook
"""

import argparse
import difflib
import json
import os
import sys
import tempfile
from pathlib import Path

import jupytext
import nbformat
from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpecManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

from ising_exact.runtime.files import atomic_file

FOLDER = Path(__file__).resolve().parent
CELL_TIMEOUT = 600
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}
# The richest form of an output comes first. Only that one is kept, which keeps the files small.
FORMS = ("image/png", "text/latex", "text/markdown", "text/html", "text/plain")
KERNEL_ARGUMENTS = ["--HistoryManager.enabled=False", "--colors=nocolor", "--log-level=ERROR"]


def executed(source):
    """The notebook of one source, run by this Python, without anything that varies between runs."""
    notebook = jupytext.read(source, fmt="py:percent")
    with tempfile.TemporaryDirectory() as scratch:
        # Socket files where there are any, else the loopback address: never the network.
        address = {"transport": "ipc", "ip": f"{scratch}/kernel"} if os.name == "posix" else {}
        manager = AsyncKernelManager(
            kernel_name="python3",
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),  # so: this interpreter's kernel
            **{"ip": "127.0.0.1"} | address,
        )
        client = NotebookClient(
            notebook,
            km=manager,
            timeout=CELL_TIMEOUT,
            record_timing=False,
            coalesce_streams=True,
            extra_arguments=KERNEL_ARGUMENTS,
        )
        # The user's own profiles and styles must not reach the outputs.
        environment = os.environ | {"IPYTHONDIR": scratch, "MATPLOTLIBRC": os.devnull}
        environment["MPLBACKEND"] = "module://matplotlib_inline.backend_inline"
        client.execute(cwd=scratch, env=environment, cleanup_kc=True)
    notebook.metadata = nbformat.from_dict(METADATA)
    notebook.nbformat_minor = 5
    for number, cell in enumerate(notebook.cells):
        cell.id, cell.metadata = f"cell-{number}", {}
        if cell.cell_type == "code":
            cell.outputs = [_tidied(output) for output in cell.outputs if not _is_message(output)]
    return notebook


def _is_message(output):
    """Whether this is standard error, with warnings that name the paths of one machine."""
    if is_message := output.get("name") == "stderr":
        print(output.text, end="", file=sys.stderr)
    return is_message


def _tidied(output):
    if "data" in output:
        form = next((form for form in FORMS if form in output.data), None)
        output.data = {form: output.data[form]} if form else output.data
        output.metadata = {}
    return output


def text_of(notebook):
    """The lines that must not change. The pixels of a picture depend on the fonts at hand."""
    content = json.loads(nbformat.writes(notebook))
    for cell in content["cells"]:
        for output in cell.get("outputs", ()):
            if "image/png" in output.get("data", ()):
                output["data"]["image/png"] = "a picture"
    return json.dumps(content, indent=1, ensure_ascii=False).splitlines()


def problem_with(source, *, check):
    """Builds or checks one notebook, and returns what is wrong, if anything."""
    target = source.with_suffix(".ipynb")
    try:
        notebook = executed(source)
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        return str(error)
    if not check:
        with atomic_file(target) as file:
            file.write(f"{nbformat.writes(notebook)}\n".encode())
        return None
    stored = text_of(nbformat.read(target, as_version=4)) if target.exists() else []
    changes = list(difflib.unified_diff(stored, text_of(notebook), "stored", "new", lineterm=""))
    return "\n".join(["stale: run `make notebooks`", *changes[:60]]) if changes else None


def main(arguments=None):
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("names", nargs="*", help="how the names of the notebooks begin")
    parser.add_argument("--check", action="store_true", help="compare, and write nothing")
    options = parser.parse_args(arguments)
    sources = sorted(FOLDER.glob("[0-9]*.py"))
    for name in options.names:
        if not any(source.name.startswith(name) for source in sources):
            parser.error(f"no notebook's name begins with {name}")
    failed = False
    for source in sources:
        if source.name.startswith(tuple(options.names) or ""):
            problem = problem_with(source, check=options.check)
            print(f"{source.stem}: {problem or ('up to date' if options.check else 'built')}")
            failed |= problem is not None
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
