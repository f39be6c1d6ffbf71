"""Imports run one way, and routes that are compared know nothing of one another."""

import ast
from pathlib import Path

PACKAGE = Path(__file__).parent.parent / "ising_exact"
FLOORS = [
    {"errors"},
    {"arithmetic"},
    {"model", "elliptic"},
    {"routes"},
    {"answers", "verifier", "matrices", "proofs"},
    {"cli", "plots", "report", "__init__", "__main__"},
]


def imported_modules(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def imports_under(folder, prefix):
    for path in folder.rglob("*.py"):
        home = path.relative_to(folder).parts[0].removesuffix(".py")
        for module in imported_modules(path):
            if module.startswith(prefix):
                yield home, module.removeprefix(prefix).split(".")[0]


def test_no_floor_imports_from_above():
    floor = {name: height for height, names in enumerate(FLOORS) for name in names}
    pairs = set(imports_under(PACKAGE, "ising_exact."))
    assert ("routes", "model") in pairs
    assert {(home, used) for home, used in pairs if floor.get(used, 0) > floor[home]} == set()


def test_no_route_imports_another():
    pairs = imports_under(PACKAGE / "routes", "ising_exact.routes.")
    assert [pair for pair in pairs if len({name.split("_")[0] for name in pair}) > 1] == []


def test_the_ball_judge_does_without_mpmath():
    for foreign in ("mpmath", "ising_exact.elliptic"):
        assert list(imports_under(PACKAGE / "verifier" / "ball", foreign)) == []
