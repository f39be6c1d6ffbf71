"""Nothing that a user has is lost by writing a result."""

import os
import shlex
import subprocess
import sys

import pytest

from ising_exact import Lattice, density_of_states
from ising_exact.runtime.files import atomic_file

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses /proc and a POSIX shell")

TABLE = "E,g\n-4,2\n0,12\n4,2\n"


@pytest.fixture
def shell(tmp_path):
    """Runs a line in which DOS stands for a small job, and gives its status and its messages."""

    def run(line):
        job = f"{shlex.quote(sys.executable)} -m ising_exact dos 2 2 --format csv"
        done = subprocess.run(
            line.replace("DOS", job), shell=True, cwd=tmp_path, capture_output=True, text=True
        )
        return done.returncode, done.stderr

    (tmp_path / "log").write_text("keep\n")
    return run


@pytest.mark.parametrize(
    "line",
    [
        "DOS -o /dev/stdout >> log",
        "DOS -o /dev/fd/1 >> log",
        "DOS -o /proc/self/fd/1 >> log",
        "DOS -o /proc/thread-self/fd/7 7>> log",
        "DOS -o /dev/stderr 2>> log",
        "ln -s /dev/stdout link; DOS -o link >> log",
        "exec 7>> log; DOS -o /proc/$$/fd/7; true",
        "(echo keep; DOS -o /dev/stdout) > log",
    ],
)
def test_a_descriptor_is_written_to_and_not_replaced(shell, tmp_path, line):
    assert shell(line) == (0, "")
    assert (tmp_path / "log").read_text() == "keep\n" + TABLE


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("DOS >&-", "standard output is closed"),
        ("DOS -o /dev/stdout >&-", "not open for writing"),
        ("DOS -o /dev/stdin < log", "not open for writing"),
        ("DOS -o /dev/fd/9", "not open for writing"),
        ("DOS -o log.png --plot ./log.png", "both write"),
    ],
)
def test_what_cannot_be_written_is_refused(shell, tmp_path, line, cause):
    status, message = shell(line)
    assert (status, message.count("\n")) == (2, 1) and cause in message
    assert (tmp_path / "log").read_text() == "keep\n"


def test_a_file_needs_no_standard_stream(shell, tmp_path):
    assert shell("DOS -o log <&- >&- 2>&-") == (0, "")
    assert (tmp_path / "log").read_text() == TABLE


def test_a_second_run_leaves_the_live_draft_of_the_first(tmp_path):
    density_of_states(Lattice(4, 4), checkpoint=tmp_path)
    with atomic_file(tmp_path / "7.piece") as first:
        first.write(b"under way")
        density_of_states(Lattice(4, 4), checkpoint=tmp_path)
    assert (tmp_path / "7.piece").read_bytes() == b"under way"
    assert not [name for name in os.listdir(tmp_path) if name.endswith(".draft")]
