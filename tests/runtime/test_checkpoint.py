import errno
import os
import shutil
from pathlib import Path

import pytest

from ising_exact import InputError, Lattice, density_of_states, partition_polynomial
from ising_exact.algebra.modular.reconstruction import BlackBox
from ising_exact.runtime import checkpoint

LATTICE = Lattice(12, 12)
# Written by the first release. Never regenerate them: they stand for what users have stored.
VERSION_1 = Path(__file__).parents[1] / "released" / "checkpoints-version-1"


@pytest.fixture
def computed(monkeypatch):
    """The primes that were computed rather than loaded."""
    primes = []
    modulo = BlackBox.modulo
    monkeypatch.setattr(BlackBox, "modulo", lambda box, p: primes.append(p) or modulo(box, p))
    return primes


def resume(folder):
    return density_of_states(LATTICE, checkpoint=folder, workers=1)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("name", "compute", "lattice", "options"),
    [
        ("density", density_of_states, Lattice(7, 6), {}),
        ("joint", density_of_states, Lattice(3, 4, "antiperiodic,periodic"), {"joint": True}),
        ("polynomial", partition_polynomial, Lattice(5, 4, "cylinder"), {}),
    ],
)
def test_version_1_opens_whole(tmp_path, computed, name, compute, lattice, options):
    folder = shutil.copytree(VERSION_1 / name, tmp_path / name)
    assert compute(lattice, checkpoint=folder, **options) == compute(lattice, "transfer", **options)
    assert computed == []


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data[: len(data) // 2],
        lambda data: data[:200] + bytes([data[200] ^ 1]) + data[201:],
        lambda data: data.replace(b'"L": 12', b'"L": 13'),
        lambda data: b"",
    ],
    ids=["cut", "flipped", "header", "empty"],
)
def test_only_damaged_pieces_are_computed_again(tmp_path, computed, damage):
    expected, stored, prime = resume(tmp_path), contents(tmp_path), computed[1]
    for path in (tmp_path / f"{prime}.piece", tmp_path / "job.piece"):
        path.write_bytes(damage(path.read_bytes()) if "job" not in path.name else b"?")
    (tmp_path / ".0123456789abcdef.draft").write_bytes(b"left by a killed process")
    computed.clear()
    assert resume(tmp_path) == expected
    assert (computed, contents(tmp_path)) == ([prime], stored)


def test_one_kernel_carries_on_from_the_other(tmp_path, computed, monkeypatch):
    monkeypatch.setenv("ISING_EXACT_KERNEL", "numba")
    expected = resume(tmp_path)
    (tmp_path / f"{computed[0]}.piece").unlink()
    computed.clear()
    monkeypatch.setenv("ISING_EXACT_KERNEL", "numpy")
    assert resume(tmp_path) == expected
    assert [prime.bit_length() for prime in computed] == [31, 31]


@pytest.mark.parametrize(
    "other_job",
    [
        lambda folder: density_of_states(Lattice(12, 11), checkpoint=folder),
        lambda folder: density_of_states(Lattice(12, 12, "torus"), checkpoint=folder),
        lambda folder: density_of_states(LATTICE, "toeplitz", checkpoint=folder),
        lambda folder: density_of_states(LATTICE, joint=True, checkpoint=folder),
        lambda folder: partition_polynomial(LATTICE, checkpoint=folder),
    ],
)
def test_another_jobs_folder_is_refused_and_untouched(tmp_path, other_job):
    resume(tmp_path)
    (tmp_path / "job.piece").unlink()
    before = contents(tmp_path)
    with pytest.raises(InputError, match="another job"):
        other_job(tmp_path)
    assert contents(tmp_path) == before


def test_other_folders_and_files_are_refused(tmp_path, monkeypatch):
    (tmp_path / "thesis.tex").write_text("years of work")
    with pytest.raises(InputError, match="holds other files"):
        resume(tmp_path)
    with pytest.raises(InputError, match="is a file"):
        resume(tmp_path / "thesis.tex")
    assert contents(tmp_path) == {"thesis.tex": b"years of work"}
    with monkeypatch.context() as later:
        later.setattr(checkpoint, "FORMAT_VERSION", 99)
        resume(tmp_path / "new")
    with pytest.raises(InputError, match="format 99"):
        resume(tmp_path / "new")


def test_the_job_carries_on_after_a_full_disk(tmp_path, computed, monkeypatch):
    def fsync(_descriptor):
        if len(computed) > 2:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as full:
        full.setattr(os, "fsync", fsync)
        with pytest.raises(InputError, match="No space left"):
            resume(tmp_path)
    assert set(contents(tmp_path)) == {"job.piece", *(f"{p}.piece" for p in computed[:2])}
    kept = set(computed[:2])
    computed.clear()
    resumed = resume(tmp_path)
    assert not kept & set(computed)
    assert resumed == density_of_states(LATTICE)
