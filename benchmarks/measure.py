"""Wall time and peak memory of a fresh process and its workers."""

import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from statistics import median
from tempfile import TemporaryFile
from typing import NamedTuple

import psutil

# Short jobs run this often, and the median counts; no job is repeated past this many seconds.
REPEATS, PATIENCE = 5, 4
# Calls of milliseconds are repeated for this long, so that one hiccup cannot hit them all.
LEAST_SECONDS = 2
_OURS = (sys.executable, "-m", "ising_exact")


class Measurement(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def command(line: str, kernel: str = "") -> Measurement:
    """A whole `ising-exact` command, start-up and output included."""
    return program([*_OURS, *line.split()], kernel)


def program(arguments: Sequence[str], kernel: str = "") -> Measurement:
    """Any program, from its start to its end."""
    runs = [_run(arguments, kernel)]
    while len(runs) < REPEATS and sum(run.seconds for run in runs) < PATIENCE:
        runs.append(_run(arguments, kernel))
    return _typical(runs)


def in_turns(lines: Sequence[str], kernel: str) -> list[Measurement]:
    """Commands whose ratio matters. They alternate, so that a slow spell of the host hits all."""
    rounds = [[_run([*_OURS, *line.split()], kernel) for line in lines] for _ in range(REPEATS)]
    return [_typical(runs) for runs in zip(*rounds, strict=True)]


def call(module: str, function: str, side: int, kernel: str = "") -> Measurement:
    """`function(side)` in a process of its own, without imports and first-call costs."""
    arguments = [sys.executable, "-m", "benchmarks.measure", module, function, str(side)]
    whole = _run(arguments, kernel)
    seconds, value = json.loads(whole.output)
    return Measurement(seconds, whole.megabytes, value)


def print_row(*cells: object) -> None:
    """A row of a Markdown table, so that the output can stand in the docs."""
    texts = (f"{float(f'{cell:.3g}'):g}" if isinstance(cell, float) else cell for cell in cells)
    print("| " + " | ".join(map(str, texts)) + " |", flush=True)


def print_header(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    print_row(*columns)
    print("|---" * len(columns) + "|")


def _typical(runs: Sequence[Measurement]) -> Measurement:
    seconds = median(run.seconds for run in runs)
    return Measurement(seconds, max(run.megabytes for run in runs), runs[0].output)


def _run(arguments: Sequence[str], kernel: str) -> Measurement:
    # An installed package has its bytecode, so this one may keep it too.
    environment = os.environ | {"ISING_EXACT_KERNEL": kernel, "PYTHONDONTWRITEBYTECODE": ""}
    samples, ended = [0], threading.Event()
    start = time.perf_counter()
    with (
        TemporaryFile("w+") as messages,
        subprocess.Popen(
            arguments, stdout=subprocess.PIPE, stderr=messages, text=True, env=environment
        ) as process,
    ):
        watcher = threading.Thread(target=_sample_memory, args=(process.pid, samples, ended))
        watcher.start()
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        ended.set()
        watcher.join()
        if status:
            messages.seek(0)
            raise SystemExit(f"failed: {' '.join(arguments)}\n{messages.read()}")
    largest_process = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Measurement(seconds, max(largest_process, *samples) / 1e6, output)


def _sample_memory(pid: int, samples: list[int], ended: threading.Event) -> None:
    """Resident memory summed over the processes, which counts shared pages more than once."""
    while not ended.wait(0.2):
        with suppress(psutil.Error):
            parent = psutil.Process(pid)
            family = (parent, *parent.children(recursive=True))
            samples.append(sum(member.memory_info().rss for member in family))


def _time_here(module: str, name: str, side: str) -> None:
    function = getattr(import_module(f"benchmarks.{module}"), name)
    function(4)
    times: list[float] = []
    while sum(times) < (PATIENCE / 2 if len(times) < REPEATS else LEAST_SECONDS):
        start = time.perf_counter()
        value = function(int(side))
        times.append(time.perf_counter() - start)
    print(json.dumps([median(times), str(value)]))


if __name__ == "__main__":
    _time_here(*sys.argv[1:])
