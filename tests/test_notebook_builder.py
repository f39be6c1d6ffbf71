import json
import runpy
from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[1] / "notebooks"


def test_each_source_has_its_executed_notebook_and_checks_itself():
    sources = sorted(FOLDER.glob("[0-9]*.py"))
    assert sources
    for source in sources:
        cells = json.loads(source.with_suffix(".ipynb").read_text(encoding="utf-8"))["cells"]
        code = [cell for cell in cells if cell["cell_type"] == "code"]
        assert [cell["execution_count"] for cell in code] == list(range(1, len(code) + 1))
        assert any("assert " in line for cell in code for line in cell["source"])


def test_the_check_notices_stale_output_and_errors(tmp_path):
    for name in ("ipykernel", "jupytext", "nbclient"):
        pytest.importorskip(name, reason="needs the extra [notebooks]")
    problem_with = runpy.run_path(str(FOLDER / "build.py"))["problem_with"]
    source, notebook = tmp_path / "1.py", tmp_path / "1.ipynb"
    source.write_text("# %%\nprint(6 * 7)\n")
    assert problem_with(source, check=False) is None
    notebook.write_text(notebook.read_text().replace("42", "43"))
    changes = [
        line for line in problem_with(source, check=True).splitlines() if line[:2] in ("- ", "+ ")
    ]
    assert [line.split() for line in changes] == [["-", r'"43\n"'], ["+", r'"42\n"']]
    source.write_text("# %%\nassert 6 * 7 == 43\n")
    assert "AssertionError" in problem_with(source, check=False)
    assert "43" in notebook.read_text()
