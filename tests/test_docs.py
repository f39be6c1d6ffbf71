"""The examples in the README and the manual run, and print what they show."""

import doctest
import re
import shlex
from functools import cache
from pathlib import Path

import pytest

from benchmarks import capabilities
from tests.effort import LONG

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, *languages):
    fenced = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)
    return [body for language, body in fenced if language in languages]


def command_examples():
    for page in PAGES:
        for block in blocks(page, "console"):
            for line, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
                yield pytest.param(line, shown, id=f"{page.relative_to(ROOT)}: {line}")


@pytest.mark.parametrize(("line", "shown"), list(command_examples()))
def test_commands(cli, line, shown, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    program, *arguments = shlex.split(line)
    assert program == "ising-exact"
    _, out, err = cli(*arguments)
    assert doctest.OutputChecker().check_output(shown, out + err, doctest.ELLIPSIS), out + err


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "python", "pycon")], ids=lambda page: page.name
)
def test_python(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    source = "\n".join(blocks(page, "python", "pycon"))
    if ">>>" not in source:
        compile(source, page.name, "exec")  # an excerpt, with no output to compare
        return
    examples = doctest.DocTestParser().get_doctest(source, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.S)
    links = re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose)
    assert [link for link in links if not leads_somewhere(page, *link)] == []


def leads_somewhere(page, path, anchor):
    target = page.parent / path if path else page
    if not (anchor and target.exists()):
        return target.exists()
    headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
    return anchor in [re.sub(r"[^\w\- ]", "", one.lower()).replace(" ", "-") for one in headings]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_paths(page):
    """A path may leave out its first folders."""
    paths = re.findall(r"`(\w[\w./]*(?:\.py|/))`", page.read_text("utf-8"))
    paths = [path for path in paths if not path.startswith("build/")]  # which make creates
    assert [path for path in paths if f"/{path.rstrip('/')}\n" not in source_paths()] == []


@cache
def source_paths():
    folders = "ising_exact", "proofs", "tests", "benchmarks", "notebooks", "docs", ".ci"
    files = [path for folder in folders for path in (ROOT / folder).rglob("*.*")]
    files = [path.relative_to(ROOT) for path in files if path.suffix != ".pyc"]
    return "".join({f"/{one.as_posix()}\n" for path in files for one in (path, *path.parents)})


def test_the_table_of_sizes_is_what_the_planners_say():
    """Most rows take seconds to plan, so only the long tests ask for all."""
    page = (ROOT / "docs" / "limits.md").read_text("utf-8")

    def line(row):
        if LONG or row.words.startswith(("uniform, open", "uniform in")):
            return capabilities.line(row)
        return re.search(rf"^\| {re.escape(row.words)} \|.*", page, re.M)[0]

    assert capabilities.table(line) in page, "docs/limits.md is stale: run `make capabilities`"
