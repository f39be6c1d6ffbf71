"""The time and memory of an exact polynomial, estimated before the work starts.

The constants are fitted to the benchmarks of docs/performance.md.
"""

from math import ceil, prod
from typing import NamedTuple

from ising_exact.algebra.modular.kernels.choice import Kernel
from ising_exact.algebra.modular.reconstruction import LANES, BlackBox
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

_SECONDS_A_CALL = 4e-6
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
    evaluation = points * (
        work.steps * kernel.step_seconds + work.products * kernel.product_seconds
    )
    calls = ceil(points / LANES) * work.products * _SECONDS_A_CALL
    interpolation = points * 1.2e-6
    remainders = points * (6e-8 + box.bits * 1e-11)
    residues = primes * points * (4 if kernel.prime_bits <= 32 else 8)
    terms = prod(axis.degree + 1 for axis in box.axes)
    return Cost(
        primes * (evaluation + calls + interpolation + remainders),
        residues + points * box.bits / 8 + terms * _BYTES_A_TERM,
        points * _BYTES_A_POINT,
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
    narrow = min(lattice, lattice.transposed(), key=transfer.column_states)
    terms = prod(axis.degree + 1 for axis in kind.axes(lattice))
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


def admit(cost: Cost, execution: Execution, subject: str, way_out: str) -> None:
    """Refuses a job that cannot fit in this machine's memory, or that would take too long."""
    workers = 0 if execution.executor is not None else execution.local_workers
    memory = cost.memory + workers * cost.worker_memory
    estimate = f"{subject} needs about {size_text(memory)} and {duration_text(cost.seconds)} a core"
    if memory > BYTES_THAT_ALWAYS_FIT and memory > (limit := memory_limit()):
        raise InputError(f"{estimate}, and this machine has {size_text(limit)}: {way_out}")
    if workers and cost.seconds / workers > MAX_DAYS * 86400:
        raise InputError(f"{estimate}, and the limit on one machine is {MAX_DAYS} days: {way_out}")
