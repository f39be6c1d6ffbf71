"""Real processes for tests. The waits are only there to end a hung test."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import psutil


def wait_until(condition):
    deadline = time.monotonic() + 600
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


@contextmanager
def started(*arguments, prelude=None):
    """The command as a process group of its own. `prelude` is Python to run before it."""
    entry = "from ising_exact.cli.process import main; main()"
    program = ["-m", "ising_exact"] if prelude is None else ["-c", f"{prelude}\n{entry}"]
    with subprocess.Popen(
        [sys.executable, *program, *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {"ISING_EXACT_KERNEL": "numpy"},
        start_new_session=True,
        # A test run in the background inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
