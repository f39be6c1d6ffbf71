"""Every module of the first release imports, and its public names take the same arguments."""

import inspect
import json
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

import pytest

from ising_exact.released import HOMES, RENAMED

# Never regenerate this file: it stands for what users' programs import.
NAMES = json.loads((Path(__file__).parent / "names-version-1.json").read_text("utf-8"))


def test_every_module_imports():
    assert [import_module(name).__name__ for name in NAMES["modules"]] == NAMES["modules"]


@pytest.mark.parametrize("module_name", NAMES["public"])
def test_public_names_keep_their_parameters(module_name):
    module = import_module(module_name)
    for name, listed in NAMES["public"][module_name].items():
        assert name in module.__all__
        if listed:
            now = list(inspect.signature(getattr(module, name)).parameters)
            positional = [word for word in listed.split() if not word.startswith("*")]
            assert now[: len(positional)] == positional, name
            assert {word.lstrip("*") for word in listed.split()} <= set(now), name


def test_every_released_path_leads_somewhere():
    for path, home in HOMES.items():
        old, new = (import_module(f"ising_exact.{name}") for name in (path, home))
        for name, entry in vars(new).items():
            if getattr(entry, "__module__", None) == new.__name__:
                assert getattr(old, name) is entry
    for path, home in RENAMED.items():
        assert resolve_name(f"ising_exact.{path}") is resolve_name(f"ising_exact.{home}")


def test_released_paths_work_in_every_form_of_import():
    program = (
        "from ising_exact.arithmetic import digits; from ising_exact.answers.density import *;"
        "from ising_exact.routes.spectral import log_partition; import sys;"
        "print(digits.supports.__name__, DensityOfStates.__name__, 'sympy' in sys.modules)"
    )
    assert python("-c", program) == "supports DensityOfStates False\n"
    assert "mutants of" in python("-m", "ising_exact.verifier.mutants", "I.3")


def python(*arguments):
    return subprocess.check_output([sys.executable, *arguments], text=True)
