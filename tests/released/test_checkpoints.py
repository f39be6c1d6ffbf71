"""Checkpoints of lattices with their own bonds, written by the second release, open whole."""

import shutil
from pathlib import Path

import pytest

from ising_exact import density_of_states
from ising_exact.algebra.modular.reconstruction import BlackBox
from tests.released.version_2 import CHECKPOINTS

# Never regenerate them: they stand for what users have stored.
STORED = Path(__file__).parent / "checkpoints-version-1-bonds"


@pytest.mark.parametrize("name", CHECKPOINTS)
def test_no_prime_is_computed_again(name, tmp_path, monkeypatch):
    lattice, options = CHECKPOINTS[name]
    expected = density_of_states(lattice, "transfer", **options)
    monkeypatch.setattr(BlackBox, "modulo", None)
    folder = shutil.copytree(STORED / name, tmp_path / name)
    assert density_of_states(lattice, checkpoint=folder, workers=1, **options) == expected
