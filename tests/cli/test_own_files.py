"""No command writes over a file that it reads, or that it writes by another option."""

import os
import subprocess
import sys

import click
import pytest

from ising_exact.cli import own_files
from ising_exact.cli.main import COMMANDS, group

CONTENT = "T,e,de\n2,-1.755,0.01\n"
READERS = ["compare a.png 4 4", "ground-state --bonds a.png", "thermo 4 4 --T @a.png"]
READERS += ["dos --bonds=a.png", "finite-size 4 4 --beta=@a.png", "scaling --x @a.png"]


@pytest.fixture(autouse=True)
def source(tmp_path, monkeypatch):
    """The file a.png, under five names. Its suffix lets --plot take it."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.png").write_text(CONTENT)
    (tmp_path / "sub").mkdir()
    os.symlink("a.png", "soft.png")
    os.symlink(".", "here")
    os.link("a.png", "hard.png")
    yield
    assert (tmp_path / "a.png").read_text() == (tmp_path / "hard.png").read_text() == CONTENT


@pytest.mark.parametrize("name", ["a.png", "sub/../a.png", "here/a.png", "soft.png", "hard.png"])
@pytest.mark.parametrize("reader", READERS)
def test_an_input_is_no_output(refusal, reader, name):
    command, *words = reader.split()
    assert "which this command reads" in refusal(command, *words, "-o", name)
    assert "which this command reads" in refusal(command, f"--output={name}", *words)
    assert "reads" in refusal(*reader.replace("a.png", name).split(), "-oa.png")
    if command != "ground-state":
        assert "--plot" in refusal(command, *words, "--plot", name)


@pytest.mark.parametrize(
    "line",
    [
        "dos 2 2 -o soft.png --plot hard.png",
        "dos 2 2 -o new.png --plot here/new.png",
        "verify --only II.22 --report new -o ./new",
        "dos 2 2 --checkpoint new -o new",
    ],
)
def test_two_outputs_are_not_one_file(refusal, line):
    assert "both write" in refusal(*line.split()) and not os.path.exists("new")


def test_a_checkpoint_is_read_but_has_room_for_the_result(cli, refusal):
    job = "dos", 3, 3, "--checkpoint", "sub", "--workers", 1, "-o"
    assert cli(*job, "sub/result").status == 0
    assert "reads" in refusal(*job, "sub/job.piece")


@pytest.mark.parametrize(
    ("line", "stream", "mode"),
    [
        ("compare - 4 4 -o hard.png", "stdin", "r"),
        ("thermo 4 4 --T @- --plot a.png", "stdin", "r"),
        ("ground-state --bonds - -o soft.png", "stdin", "r"),
        ("compare a.png 4 4", "stdout", "a"),
        ("dos 2 2 --plot a.png", "stdout", "a"),
    ],
)
def test_redirected_streams(cli, monkeypatch, line, stream, mode):
    with open("a.png", mode) as file, monkeypatch.context() as patch:
        patch.setattr(sys, stream, file)
        status, _, err = cli(*line.split())
    assert status == 2 and "standard" in err


@pytest.mark.skipif(not os.path.exists("/dev/stdin"), reason="names descriptors")
def test_descriptors_by_their_paths():
    command = [sys.executable, "-m", "ising_exact", "compare", "/dev/stdin", "-o", "/dev/stdout"]
    with open("a.png") as source, open("hard.png", "a") as sink:
        done = subprocess.run(command, stdin=source, stdout=sink, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2 and "reads" in done.stderr


def test_what_does_not_clash_is_written(cli):
    assert cli("thermo", 2, 2, "--T", "@a.png", "-o", "b").status == 0
    assert cli("thermo", 2, 2, "--T", "@a.png", "-o", "b").status == 0
    assert cli("thermo", 2, 2, "--T", "@a.png", "-o", os.devnull).status == 0


def test_every_parameter_that_names_a_file_is_declared_as_one():
    commands = [group.get_command(None, name) for name in COMMANDS]
    commands += [one for top in commands for one in getattr(top, "commands", {}).values()]
    for option in (option for command in commands for option in command.params):
        assert not isinstance(option.type, click.Path | click.File), option
        if option.name in ("output", "plot", "report"):
            assert option.callback in own_files._WRITING, option
        if option.name in ("file", "files", "bonds", "graph", "checkpoint"):
            assert option.metavar.startswith(("FILE", "DIR")), option
