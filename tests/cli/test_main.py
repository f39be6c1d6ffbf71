import subprocess
import sys
from pathlib import Path

import pytest

from ising_exact.cli.main import COMMANDS


def test_help_gives_every_summary_whole(cli):
    listing = cli("--help").out.partition("Commands:")[2]
    assert "..." not in listing and listing.count(".\n") == len(COMMANDS)


@pytest.mark.parametrize("option", ["--K", "-K", "--Kh"])
def test_a_reduced_coupling_points_to_beta(refusal, option):
    assert "give --beta K" in refusal("thermo", 4, 4, option, "0.44")


def test_a_suffix_does_not_choose_the_format_and_the_command_says_so(cli, tmp_path):
    path = tmp_path / "a.csv"
    status, _, err = cli("dos", 2, 2, "-o", path)
    assert (status, path.read_text()) == (0, cli("dos", 2, 2).out)
    assert "aligned table" in err and "--format csv" in err
    assert "--format json" in cli("polynomial", 2, 2, "-o", tmp_path / "a.JSON").err
    for options in (["--format", "csv"], ["--format", "table"], ["-o", tmp_path / "a.txt"]):
        assert cli("dos", 2, 2, "-o", path, *options).err == ""


def test_the_module_finds_the_proofs_in_a_checkout():
    """As after `pip install .`, where no editable install says where they are."""
    program = """
import runpy, sys
sys.meta_path[:] = [finder for finder in sys.meta_path if "Editable" not in repr(finder)]
runpy.run_module("ising_exact", run_name="__main__")
"""
    command = [sys.executable, "-c", program, "verify", "--only", "II.22", "--workers", "1"]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "") and "II.22" in done.stdout
