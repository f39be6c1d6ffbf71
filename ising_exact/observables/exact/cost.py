"""The time and memory of an exact polynomial, estimated before the work starts.

The constants are fitted to the benchmarks of docs/performance.md. A long job corrects them by
timing a sample of its work.
"""

import time
from math import ceil, prod
from typing import NamedTuple

import numpy as np

from ising_exact.algebra.modular.kernels.choice import NUMPY, Kernel
from ising_exact.algebra.modular.primes import primes_below
from ising_exact.algebra.modular.reconstruction import LANES, BlackBox
from ising_exact.algebra.modular.remainders import remainder_seconds
from ising_exact.algebra.modular.tape import MOST_OPERATIONS
from ising_exact.errors import InputError
from ising_exact.model.generating import Generating
from ising_exact.model.lattice import Lattice
from ising_exact.routes import enumeration, transfer
from ising_exact.routes.registry.exact import Operations
from ising_exact.runtime.execution import Execution
from ising_exact.runtime.resources import (
    BYTES_THAT_ALWAYS_FIT,
    duration_text,
    memory_limit,
    size_text,
)

MAX_SPINS = 1024**2
MAX_DAYS = 30
SECONDS_WORTH_A_SAMPLE, LONGEST_SAMPLE_SECONDS = 20, 1

_BYTES_A_TERM = 400
_BYTES_A_POINT = 600


class Cost(NamedTuple):
    """Seconds on one core, bytes in the calling process, and bytes in each worker."""

    seconds: float
    memory: float
    worker_memory: float = 0


def formula_cost(box: BlackBox, work: Operations, kernel: Kernel) -> Cost:
    """Evaluation and interpolation for each prime, then the Chinese remainders."""
    primes, points = ceil((box.bits + 2) / kernel.prime_bits), box.unknowns
    operations = work.steps + work.products
    if kernel is NUMPY or operations > MOST_OPERATIONS:
        recording, evaluation = 0.0, _batch_seconds(work, NUMPY, points)
    else:
        recording, evaluation = (
            operations * kernel.call_seconds,
            _batch_seconds(work, kernel, points),
        )
    interpolation = points * kernel.interpolation_seconds
    residues = primes * points * (4 if kernel.prime_bits <= 32 else 8)
    terms = prod(axis.degree + 1 for axis in box.axes)
    return Cost(
        recording
        + primes * (evaluation + interpolation)
        + remainder_seconds(points, primes, box.bits),
        2 * residues + points * box.bits / 8 + terms * _BYTES_A_TERM,
        points * _BYTES_A_POINT,
    )


def sample_seconds(box: BlackBox, work: Operations, kernel: Kernel) -> float:
    """About how long `timed_sample` takes, beside what the job does anyway."""
    is_recorded = work.steps + work.products <= MOST_OPERATIONS
    return _batch_seconds(work, kernel if is_recorded else NUMPY, min(box.unknowns, LANES))


def timed_sample(box: BlackBox, work: Operations, kernel: Kernel) -> float:
    """The time of one batch of points on this machine, over what the constants say."""
    prime, random = next(primes_below(kernel.prime_bits, box.order)), np.random.default_rng(0)
    grid = [random.integers(2, prime, min(box.unknowns, LANES), np.uint64) for _ in box.axes]
    try:
        if kernel is not NUMPY:
            box.values([line[:1] for line in grid], prime)  # loads and records, for the workers too
        start = time.perf_counter()
        box.values(grid, prime)
    except ZeroDivisionError:
        return 1
    return (time.perf_counter() - start) / sample_seconds(box, work, kernel)


def _batch_seconds(work: Operations, kernel: Kernel, points: int) -> float:
    calls = ceil(points / LANES) * work.products * kernel.call_seconds * (kernel is NUMPY)
    return calls + points * (
        work.steps * kernel.step_seconds + work.products * kernel.product_seconds
    )


def spin_sum_cost(kind: Generating, lattice: Lattice, route: str) -> Cost:
    """The cost of `transfer` or `enumeration`."""
    if route == "enumeration":
        if lattice.sites > enumeration.MAX_SPINS:
            raise InputError(
                f"enumeration of {lattice.sites} spins would visit 2^{lattice.sites} states, and "
                f"stops at {enumeration.MAX_SPINS} spins: leave out the route for the fast default"
            )
        return Cost(2 ** (lattice.sites - 1) * enumeration.SECONDS_PER_STATE, 0)
    terms = prod(axis.degree + 1 for axis in kind.axes(lattice))
    narrow = min(lattice, lattice.transposed(), key=transfer.column_states)
    entry_bytes = terms * (48 + lattice.sites / 4)
    states = 2.0 ** min(transfer.column_states(narrow), 200)
    return Cost(
        lattice.sites * states * (3e-6 + entry_bytes * 1e-9),
        3 * 2.0 ** min(narrow.M, 200) * (200 + entry_bytes),
    )


def check_size(lattice: Lattice) -> None:
    """Refuses a lattice whose polynomial no machine holds."""
    if lattice.sites > MAX_SPINS:
        raise InputError(
            f"{lattice} has {lattice.sites} spins and needs at least "
            f"{size_text(lattice.sites**2 / 8)}; exact polynomials stop at {MAX_SPINS} spins: "
            "thermo gives ln Z, the energy and the specific heat at any size"
        )


def fits(cost: Cost, execution: Execution) -> bool:
    """Whether this machine has the memory."""
    memory = _memory(cost, execution)
    return memory <= BYTES_THAT_ALWAYS_FIT or memory <= memory_limit()


def _memory(cost: Cost, execution: Execution) -> float:
    return cost.memory + (0 if execution.executor else execution.local_workers * cost.worker_memory)


def admit(cost: Cost, execution: Execution, subject: str, way_out: str) -> None:
    """Refuses a job that cannot fit in this machine's memory, or that would take too long."""
    workers = 0 if execution.executor is not None else execution.local_workers
    memory = size_text(_memory(cost, execution))
    estimate = f"{subject} needs about {memory} and {duration_text(cost.seconds)} a core"
    if not fits(cost, execution):
        raise InputError(f"{estimate}, and this machine has {size_text(memory_limit())}: {way_out}")
    if workers and cost.seconds / workers > MAX_DAYS * 86400:
        raise InputError(f"{estimate}, and the limit on one machine is {MAX_DAYS} days: {way_out}")
