"""The built-in estimate for g(E), beside the time of one prime. All primes cost alike."""

import time
from math import ceil

from benchmarks.measure import print_header, print_row
from ising_exact import Lattice
from ising_exact.algebra.modular.kernels.choice import NUMBA, NUMPY
from ising_exact.algebra.modular.primes import primes_below
from ising_exact.algebra.modular.remainders import remainder_seconds
from ising_exact.model.generating import Generating
from ising_exact.solving.exact_routes import FORMULAS
from ising_exact.solving.methods.formulas import black_box
from ising_exact.solving.reconstruction import formula_cost, slowness


def run() -> bool:
    columns = ("Side", "Kernel", "Primes", "One prime, s", "Extrapolated, core-hours")
    print_header("Cost model", *columns, "Built-in estimate, core-hours", "Estimated GB")
    for kernel, sides in ((NUMPY, (128, 256)), (NUMBA, (128, 256, 512))):
        for side in sides:
            lattice = Lattice(side, side)
            box, work = (
                black_box(Generating.DENSITY, lattice, "hankel"),
                FORMULAS["hankel"].work(lattice),
            )
            cost = formula_cost(box, work, kernel)
            estimate = cost.seconds * slowness(box, work, kernel)
            prime = next(primes_below(kernel.prime_bits, box.axes[0].transform_order))
            if kernel is NUMBA:
                box.modulo(prime)  # loads and records
            start = time.perf_counter()
            box.modulo(prime)
            seconds = time.perf_counter() - start
            primes = ceil((box.bits + 2) / kernel.prime_bits)
            total = primes * seconds + remainder_seconds(box.unknowns, primes, box.bits)
            hours = total / 3600, estimate / 3600
            print_row(side, kernel.name, primes, seconds, *hours, cost.memory / 1e9)
    return True
