"""A real scheduler and real workers on this machine, in the states that users meet."""

import os
import subprocess
import sys
from contextlib import ExitStack

import pytest
from distributed import Client

from tests.processes import started, wait_until

pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")

JOB = ["thermo", "9", "8", "--T", "1:3:24", "--digits", "60", "--format", "csv"]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard"]
# Makes `import ising_exact` fail.
WITHOUT_THE_PACKAGE = "import sys; sys.modules['ising_exact'] = None; "
# What Dask's event loop logs, now and then, as the client closes and after that.
LATE_TRACEBACKS = """
import atexit, logging
from ising_exact.runtime import cluster
def log():
    for name in "tornado.application", "asyncio", "distributed.core":
        logging.getLogger(name).error("Traceback")
close = cluster._close
cluster._close = lambda client: (log(), close(client))
atexit.register(log)
"""


class Cluster:
    def __init__(self, stack, folder):
        self.stack, file = stack, folder / "scheduler.json"
        options = ["--port", "0", "--dashboard-address", "127.0.0.1:0", "--scheduler-file", file]
        self.scheduler = self.dask("scheduler", *options, prelude=WITHOUT_THE_PACKAGE)
        wait_until(lambda: file.exists() and file.read_text().endswith("}"))
        with Client(scheduler_file=file, set_as_default=False) as client:
            self.address = client.scheduler.address

    def dask(self, *arguments, prelude=""):
        program = prelude + "from dask.__main__ import main; main()"
        command = [sys.executable, "-c", program, *arguments, *LOOPBACK]
        process = self.stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
        self.stack.callback(process.kill)
        return process

    def worker(self, threads, prelude=""):
        options = ["--no-nanny", "--dashboard-address", "127.0.0.1:0", "--nthreads", str(threads)]
        return self.dask("worker", self.address, *options, prelude=prelude)

    def waiting_job(self, *job, prelude=None):
        """On a busy machine, the scheduler may miss the few seconds that it has to answer."""
        arguments = *job, "--scheduler", self.address
        for _ in range(10):
            process = self.stack.enter_context(started(*arguments, prelude=prelude))
            if "no Dask scheduler answers" not in (line := process.stderr.readline()):
                break
        assert "has no worker" in line
        return process


@pytest.fixture
def cluster(tmp_path):
    with ExitStack() as stack:
        yield Cluster(stack, tmp_path)


def test_a_late_worker_with_threads_gives_the_right_result(cluster, cli, refusal, monkeypatch):
    monkeypatch.setattr("ising_exact.runtime.cluster.CONNECT_SECONDS", 120)
    job = cluster.waiting_job(*JOB)
    cluster.worker(4)
    out, _ = job.communicate(timeout=600)
    assert (job.returncode, out) == (0, cli(*JOB).out)
    assert "--nthreads 1" in refusal(*JOB, "--scheduler", cluster.address)


def test_a_late_worker_with_threads_is_pointed_out(cluster):
    job = cluster.waiting_job("dos", "200", "200")
    cluster.worker(4)
    assert "has 4 threads" in job.stderr.readline()


def test_a_worker_without_the_package_and_then_a_lost_scheduler(cluster):
    job = cluster.waiting_job(*JOB)
    worker = cluster.worker(1, WITHOUT_THE_PACKAGE)
    out, err = job.communicate(timeout=600)
    assert (job.returncode, out, err.count("\n")) == (2, "", 1), err
    assert "worker tcp://127.0.0.1" in err and "cannot load this version" in err

    worker.kill()
    worker.wait()
    with Client(cluster.address, set_as_default=False) as client:
        wait_until(lambda: not client.nthreads())
    job = cluster.waiting_job(*JOB, prelude=LATE_TRACEBACKS)
    cluster.scheduler.kill()
    out, err = job.communicate(timeout=600)
    assert (job.returncode, out, err.count("\n")) == (1, "", 1), err
    assert "scheduler" in err and "was lost" in err
