"""What g(E) costs at sizes too large to run here: one prime is timed, and all primes cost alike."""

import time
from math import ceil

from benchmarks.measure import print_header, print_row
from ising_exact import Lattice
from ising_exact.algebra.modular.kernels.choice import NUMBA, NUMPY
from ising_exact.algebra.modular.primes import primes_below
from ising_exact.model.generating import Generating
from ising_exact.observables.exact.cost import formula_cost
from ising_exact.observables.exact.expansion import black_box
from ising_exact.routes.registry.exact import FORMULAS


def run() -> bool:
    columns = ("Side", "Kernel", "Primes", "One prime, s", "All primes, core-hours")
    print_header("Cost model", *columns, "Built-in estimate, core-hours", "Estimated GB")
    for kernel in (NUMPY, NUMBA):
        prime = next(primes_below(kernel.prime_bits))
        black_box(Generating.DENSITY, Lattice(8, 8), "hankel").modulo(prime)
        for side in (128, 256, 512):
            lattice = Lattice(side, side)
            box = black_box(Generating.DENSITY, lattice, "hankel")
            start = time.perf_counter()
            box.modulo(prime)
            seconds = time.perf_counter() - start
            primes = ceil((box.bits + 2) / kernel.prime_bits)
            cost = formula_cost(box, FORMULAS["hankel"].work(lattice), kernel)
            hours = primes * seconds / 3600, cost.seconds / 3600
            print_row(side, kernel.name, primes, seconds, *hours, cost.memory / 1e9)
    return True
