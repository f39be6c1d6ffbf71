"""The plan for an exact polynomial from its values modulo primes.

The constants are fitted to the benchmarks of docs/performance.md. A long job corrects them by
timing a sample of its work.
"""

import time
from collections.abc import Mapping
from math import ceil, prod

import numpy as np

from ising_exact.algebra.modular.interpolation import Axis
from ising_exact.algebra.modular.kernels.choice import NUMPY, Kernel, choose_kernel
from ising_exact.algebra.modular.primes import primes_below
from ising_exact.algebra.modular.reconstruction import LANES, BlackBox, Terms, reconstruct
from ising_exact.algebra.modular.remainders import remainder_seconds
from ising_exact.algebra.modular.tape import MOST_OPERATIONS
from ising_exact.model.lattice import Lattice
from ising_exact.runtime.checkpoint import Checkpoint
from ising_exact.runtime.cost import Cost
from ising_exact.solving.exact_routes import FORMULAS, Operations
from ising_exact.solving.want import Plan, Want

_SECONDS_WORTH_A_SAMPLE, _LONGEST_SAMPLE_SECONDS, _LARGEST_SAMPLED = 20, 1, 10**10
_BYTES_A_TERM = 400
_BYTES_A_POINT = 600


def reconstruction(
    box: BlackBox, work: Operations, identity: Mapping[str, object], want: Want
) -> Plan[Terms]:
    """`identity` names the job in a checkpoint."""
    workers = want.execution.local_workers
    kernel = choose_kernel(lambda kernel: formula_cost(box, work, kernel).seconds / workers)
    cost = formula_cost(box, work, kernel)
    if cost.seconds > _SECONDS_WORTH_A_SAMPLE:
        cost = cost._replace(seconds=cost.seconds * slowness(box, work, kernel))

    def run() -> Terms:
        checkpoint = None if want.checkpoint is None else Checkpoint(want.checkpoint, identity)
        return reconstruct(box, kernel, want.execution, cost.seconds, checkpoint)

    return Plan(cost, run)


def slowness(box: BlackBox, work: Operations, kernel: Kernel) -> float:
    """The time that a sample takes here, over its estimate. A huge job has a stand-in."""
    is_small = formula_cost(box, work, kernel).memory < _LARGEST_SAMPLED
    if is_small and _sample_seconds(box, work, kernel) < _LONGEST_SAMPLE_SECONDS:
        return _timed_sample(box, work, kernel)
    hankel, lattice = FORMULAS["hankel"], Lattice(96, 96)
    stand_in = BlackBox(lambda x: hankel.evaluate(lattice, x, x), (Axis(LANES),), 0)
    return _timed_sample(stand_in, hankel.work(lattice), NUMPY)


def formula_cost(box: BlackBox, work: Operations, kernel: Kernel) -> Cost:
    """Evaluation and interpolation for each prime, then the Chinese remainders."""
    primes, points = ceil((box.bits + 2) / kernel.prime_bits), box.unknowns
    operations = work.steps + work.products
    is_recorded = kernel is not NUMPY and operations <= MOST_OPERATIONS
    recording = operations * kernel.call_seconds if is_recorded else 0
    evaluation = _batch_seconds(work, kernel if is_recorded else NUMPY, points)
    interpolation = points * kernel.interpolation_seconds
    residues = primes * points * (4 if kernel.prime_bits <= 32 else 8)
    terms = prod(axis.degree + 1 for axis in box.axes)
    return Cost(
        recording
        + primes * (evaluation + interpolation)
        + remainder_seconds(points, primes, box.bits),
        2 * residues + points * box.bits / 8 + terms * _BYTES_A_TERM,
        points * _BYTES_A_POINT,
        max(2, primes),
    )


def _sample_seconds(box: BlackBox, work: Operations, kernel: Kernel) -> float:
    """About how long `_timed_sample` takes, beside what the job does anyway."""
    is_recorded = work.steps + work.products <= MOST_OPERATIONS
    return _batch_seconds(work, kernel if is_recorded else NUMPY, min(box.unknowns, LANES))


def _timed_sample(box: BlackBox, work: Operations, kernel: Kernel) -> float:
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
    return (time.perf_counter() - start) / _sample_seconds(box, work, kernel)


def _batch_seconds(work: Operations, kernel: Kernel, points: int) -> float:
    calls = ceil(points / LANES) * work.products * kernel.call_seconds if kernel is NUMPY else 0
    return calls + points * (
        work.steps * kernel.step_seconds + work.products * kernel.product_seconds
    )
