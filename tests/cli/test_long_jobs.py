"""Real processes, really interrupted. The waits are only there to end a hung test."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import psutil
import pytest
from distributed import Client, LocalCluster

from ising_exact import Lattice, density_of_states

JOB = ["dos", "40", "40", "--format", "csv"]
posix = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")


@pytest.fixture(scope="module")
def expected():
    g = density_of_states(Lattice(40, 40), workers=1)
    return "E,g\n" + "".join(f"{E},{count}\n" for E, count in g.items())


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


@contextmanager
def under_way(folder, *options):
    """The command as a process group of its own, once it has stored a few primes."""
    command = [sys.executable, "-m", "ising_exact", *JOB, "--checkpoint", folder, *options]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {"ISING_EXACT_KERNEL": "numpy"},
        start_new_session=True,
        # A test run in the background inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            wait_until(lambda: len(list(folder.glob("*.piece"))) > 3)
            yield process
        finally:
            process.kill()


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@posix
@pytest.mark.parametrize(
    ("blow", "status", "message"),
    [
        (lambda job, workers: os.killpg(job.pid, signal.SIGINT), 130, "interrupted"),
        (lambda job, workers: job.kill(), -9, ""),
        (lambda job, workers: workers[0].kill(), 1, "worker process was lost"),
    ],
    ids=["ctrl-c", "kill-9", "dead-worker"],
)
def test_the_same_command_carries_on(cli, tmp_path, expected, blow, status, message):
    with under_way(tmp_path, "--workers", "2") as job:
        workers = psutil.Process(job.pid).children()
        blow(job, workers)
        out, err = job.communicate(timeout=120)
    assert (job.returncode, out, err.count("\n")) == (status, "", bool(message)), err
    assert message in err
    wait_until(lambda: all(map(has_ended, workers)))
    stored = {path: path.stat().st_mtime_ns for path in tmp_path.glob("[0-9]*.piece")}
    assert cli(*JOB, "--checkpoint", tmp_path, "--workers", 1) == (0, expected, "")
    assert stored == {path: path.stat().st_mtime_ns for path in stored}


@posix
def test_on_a_dask_cluster_that_loses_a_worker(cli, tmp_path, expected):
    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        remote = ["--scheduler", cluster.scheduler_address]
        victim = min(client.run(os.getpid).values())
        with under_way(tmp_path, *remote) as job:
            os.kill(victim, signal.SIGKILL)
            stored_by_then = len(list(tmp_path.glob("[0-9]*.piece")))
            assert job.communicate(timeout=120)[0] == expected
        assert stored_by_then < len(list(tmp_path.glob("[0-9]*.piece")))

        sweep = ["thermo", 8, 8, "--T", "1:3:9", "--format", "csv"]
        assert cli(*sweep, *remote).out == cli(*sweep).out
        status, out, _ = cli("verify", "--only", "A.16", "--format", "json", *remote)
        assert (status, {claim["verdict"] for claim in json.loads(out)["claims"]}) == (
            0,
            {"proved"},
        )


def test_a_scheduler_address_that_is_none(refusal):
    assert "no Dask scheduler" in refusal("dos", 4, 4, "--scheduler", "nonsense://127.0.0.1:1")
