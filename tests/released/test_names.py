"""Every module of the first release imports, and its public names take the same arguments."""

import inspect
import json
from importlib import import_module
from pathlib import Path

import pytest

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
