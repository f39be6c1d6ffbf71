import os

import pytest

from ising_exact.runtime import resources

VERSION_2 = {
    "own": "0::/slurm/job_7/step_0/task_0\n",
    "slurm/memory.max": "max\n",
    "slurm/job_7/memory.max": "300000000\n",
    "slurm/job_7/cpu.max": "250000 100000\n",
    "slurm/job_7/step_0/task_0/memory.max": "900000000\n",
    "slurm/job_7/step_0/task_0/cpu.max": "max 100000\n",
}
VERSION_1 = {
    "own": "5:cpu,cpuacct:/slurm/job_7\n4:memory:/slurm/job_7/step_0\n1:name=systemd:/x\n",
    "memory/memory.limit_in_bytes": "9223372036854771712\n",
    "memory/slurm/job_7/memory.limit_in_bytes": "300000000\n",
    "cpu/cpu.cfs_quota_us": "-1\n",
    "cpu/cpu.cfs_period_us": "100000\n",
    "cpu/slurm/cpu.cfs_quota_us": "300000\n",
    "cpu/slurm/cpu.cfs_period_us": "100000\n",
}
# The container sees its own group as the root, under the name that the host has for it.
CONTAINER = {"own": "0::/docker/abc\n", "memory.max": "300000000\n", "cpu.max": "30000 10000\n"}


@pytest.mark.parametrize("files", [VERSION_2, VERSION_1, CONTAINER])
def test_the_tightest_enclosing_control_group_counts(tmp_path, monkeypatch, files):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(resources, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(resources, "_GROUPS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    assert (resources.memory_limit(), resources.available_cores()) == (300_000_000, 3)
