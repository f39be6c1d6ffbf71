"""Runs the benchmarks and prints Markdown tables. Exits 1 if two results that must agree do not."""

import argparse
import platform
import sys

from benchmarks import comparison, targets
from ising_exact.runtime.execution import available_cores


def cost_model() -> bool:
    # Not imported before: a child's peak memory starts from that of this process.
    from benchmarks.cost_model import run

    return run()


USUAL = {
    "exact": targets.exact,
    "certified": targets.certified,
    "workers": targets.workers,
    "rivals": comparison.run,
}
LONG = {"records": targets.records, "cost-model": cost_model}

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("--records", action="store_true", help=f"add {' and '.join(LONG)}")
parser.add_argument("--only", nargs="+", choices=[*USUAL, *LONG], help="run just these")
options = parser.parse_args()

print(f"{platform.machine()}, {available_cores()} cores, Python {platform.python_version()}")
names = options.only or [*USUAL, *(LONG if options.records else ())]
disagreed = [name for name in names if not (USUAL | LONG)[name]()]
sys.exit(f"results differ in: {', '.join(disagreed)}" if disagreed else 0)
