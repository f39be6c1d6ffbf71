"""`polynomial` and `dos`, and what all commands share."""

import json
import os
import subprocess
import sys
from math import log

import pytest
import sympy
from flint import fmpz
from hypothesis import given
from hypothesis import strategies as st
from sympy.parsing.mathematica import parse_mathematica

from ising_exact import Lattice, partition_polynomial
from ising_exact.cli.commands import dos
from ising_exact.cli.main import COMMANDS
from ising_exact.cli.output import csv_lines, write
from ising_exact.observables.exact.density import DensityOfStates
from ising_exact.solving import admission
from tests.effort import examples


def test_polynomial_as_json(cli):
    assert json.loads(cli("polynomial", 2, 2, "--format", "json").out) == {
        "L": 2,
        "M": 2,
        "boundary": "open",
        "variables": ["z", "t"],
        "terms": [[0, 0, "4"], [0, 1, "8"], [0, 2, "4"], [2, 0, "4"], [2, 1, "-8"], [2, 2, "4"]],
    }


def test_polynomial_for_other_programs(cli):
    expected = partition_polynomial(Lattice(3, 3, "antiperiodic")).to_sympy()
    for output_format, parse in (("sympy", sympy.sympify), ("mathematica", parse_mathematica)):
        text = cli("polynomial", "3x3", "--boundary", "antiperiodic", "--format", output_format).out
        assert sympy.expand(parse(text)) == expected
    assert cli("polynomial", 2, 2).out == "(4 + 8 t + 4 t^2)\n+ (4 - 8 t + 4 t^2) z^2\n"
    assert r"4 t^{2}\right) z^{2}" in cli("polynomial", 2, 2, "--format", "latex").out


@pytest.mark.parametrize("size", ["2 2", "2x2", "2X2", "2×2", "2 x 2", "２ ２", "2.0 2e0"])
def test_sizes_as_people_type_them(cli, size):
    assert cli("dos", *size.split(), "--format", "csv") == (0, "E,g\n-4,2\n0,12\n4,2\n", "")


def test_joint_density_with_logarithms(cli):
    lines = cli("dos", 2, 1, "--joint", "--log", "--format", "csv").out.split()
    assert lines == ["E_h,E_v,g,ln_g", "-1,0,2,0.693147180559945", "1,0,2,0.693147180559945"]
    level = json.loads(cli("dos", 2, 2, "--log", "--format", "json").out)["levels"][1]
    assert level == {"E": 0, "g": "12", "ln_g": f"{log(12):.14f}"}


@pytest.mark.parametrize("output_format", ["table", "csv", "json"])
def test_counts_beyond_pythons_digit_limit_are_printed(cli, monkeypatch, output_format):
    huge = DensityOfStates(Lattice(2, 2), "hankel", False, {0: fmpz(10) ** 5000})
    monkeypatch.setattr(dos, "density_of_states", lambda *_, **__: huge)
    assert "1" + "0" * 5000 in cli("dos", 2, 2, "--log", "--format", output_format).out


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("dos 0 4", "L must be at least 1"),
        ("dos 4 -4", "M must be at least 1"),
        ("dos 4", "L M or LxM"),
        ("dos 4 4 4", "L M or LxM"),
        ("dos 4.5 4", "whole number"),
        ("dos 4 4 --route hankle", "did you mean hankel"),
        ("dos 4 4 --rout hankel", "--route"),
        ("dos 4 4 --boundary torus --route toeplitz", "use product"),
        ("dos 4 4 --format xml", "csv"),
        ("dos 4 4 --workers 0", "at least 1"),
        ("dos 4 4 --workers 2 --scheduler 127.0.0.1:1", "not both"),
        ("dos 4 4 --route transfer --checkpoint unused", "no primes"),
        ("polynomial 9 9 --route enumeration", "81 spins"),
        ("polynomial 40 40 --route transfer", "use the route hankel"),
        ("polynomial 1000 1000", "needs about"),
        ("dos 1e9 1e9", "thermo"),
        ("dso 4 4", "did you mean dos"),
    ],
)
def test_bad_input_gets_one_line(refusal, line, cause):
    assert cause in refusal(*line.split())


def test_a_job_too_large_for_this_machine_is_refused_with_the_estimate(refusal, monkeypatch):
    monkeypatch.setattr(admission, "memory_limit", lambda: 4 * 10**8)
    assert "this machine has 400 MB" in refusal("dos", 256, 256)


words = st.sampled_from(
    [
        "--route",
        "--boundary",
        "--format",
        "--joint",
        "--log",
        "--workers",
        "--",
        "-",
        "torus",
        "1e7",
    ]
)
sides = st.integers(-1, 4).map(str)
# No digits, so that no text is a large size; no "-", so that none names an option that writes.
noise = st.text(st.characters(exclude_categories=["Nd", "No"], exclude_characters="-"), max_size=6)


@examples(150)
@given(st.sampled_from(["dos", "polynomial"]), st.lists(st.one_of(sides, words, noise), max_size=5))
def test_no_command_line_gives_a_traceback(cli, command, arguments):
    status, out, err = cli(command, *arguments)
    assert (status, err) == (0, "") or (status, out, err.count("\n")) == (2, "", 1)


@pytest.mark.parametrize("command", COMMANDS)
def test_help_shows_an_example(cli, command):
    status, out, _ = cli(command, "--help")
    assert status == 0
    assert f"  ising-exact {command} " in out


def test_an_unwritable_path_is_refused_before_the_work(refusal, tmp_path, monkeypatch):
    monkeypatch.setattr(dos, "density_of_states", None)
    assert "does not exist" in refusal("dos", 4, 4, "-o", tmp_path / "absent" / "g.csv")
    assert "is a folder" in refusal("dos", 4, 4, "-o", tmp_path)
    assert "too long" in refusal("dos", 4, 4, "-o", tmp_path / ("g" * 300))
    assert not list(tmp_path.iterdir())


def test_a_file_is_written_whole_or_not_at_all(cli, tmp_path):
    path = tmp_path / "g.csv"
    assert cli("dos", 1, 1, "--format", "csv", "-o", path) == (0, "", "")

    def interrupted():
        yield "half"
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write(interrupted(), str(path))
    assert (path.read_text(), list(tmp_path.iterdir())) == ("E,g\n0,2\n", [path])


def test_cells_stay_cells():
    assert list(csv_lines(["a", "b"], [["1,2", 'say "x"']])) == ["a,b", '"1,2","say ""x"""']


def test_a_closed_pipe_gives_no_traceback():
    command = [sys.executable, "-m", "ising_exact", "dos", "28", "28"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().split() == [b"E", b"g"]
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_gets_one_line(refusal):
    assert "No space left" in refusal("dos", 4, 4, "-o", "/dev/full")


def test_ln_g_alone(cli, refusal):
    out = cli("dos", 2, 2, "--only", "ln_g", "--digits", 20, "--format", "csv").out
    ln_2, ln_12 = "0.69314718055994530942", "2.4849066497880003102"
    assert out.split() == ["E,ln_g", f"-4,{ln_2}", f"0,{ln_12}", f"4,{ln_2}"]
    assert cli("dos", 3, 3, "--only", "ln_g,g").out == cli("dos", 3, 3, "--log").out
    assert "did you mean ln_g" in refusal("dos", 2, 2, "--only", "lng")
