"""Other people's programs beside the product, as whole commands. Users build them themselves.

ISINGZ names the binary of isingZ, and TODO_EXACT that of `square_finite` in todo-group/exact.
"""

import json
import os
from tempfile import TemporaryDirectory

from benchmarks.comparison import agreement
from benchmarks.glasses import write_glass
from benchmarks.measure import Measurement, command, print_header, print_row, program


def run() -> bool:
    """Prints the table, and says whether every peer agreed."""
    columns = ("Peer", "Job", "Theirs, s", "Ours, s", "Ratio", "Theirs, MB", "Ours, MB")
    print_header("Peers", *columns, "Agreement")
    agreed = True
    for variable, compare in (("ISINGZ", _isingZ), ("TODO_EXACT", _todo_exact)):
        if binary := os.environ.get(variable):
            agreed &= compare(binary)
        else:
            print(f"\n{variable} is not set, so that peer is left out.")
    return agreed


def _isingZ(binary: str) -> bool:
    agreed = True
    with TemporaryDirectory() as folder:
        for side in (64, 128):
            path = write_glass(folder, f"pm-torus-{side}")
            theirs = program([binary, str(path), "1", "256"])
            ours = command(f"thermo --bonds {path} --T 1 --only ln_Z --format json")
            words = theirs.output.split()
            values = words[words.index("F_PP=") + 1].lstrip("-"), json.loads(ours.output)[0]["ln_Z"]
            job = f"ln Z, ±J torus {side}², T = 1"
            agreed &= _row("isingZ, 256 bits", job, theirs, ours, values, 14)
    return agreed


def _todo_exact(binary: str) -> bool:
    agreed = True
    for side in (1024, 65536):
        theirs = program([binary, "-p", "50", str(side), "tc"])
        ours = command(
            f"thermo {side} {side} --boundary torus --T critical --digits 50 --format json"
        )
        values = theirs.output.split()[-3], json.loads(ours.output)[0]["free_energy_per_site"]
        job = f"f, e and c of the {side}² torus at T_c"
        agreed &= _row("todo-group/exact, 50 digits", job, theirs, ours, values, 45)
    return agreed


def _row(
    peer: str,
    job: str,
    theirs: Measurement,
    ours: Measurement,
    values: tuple[str, str],
    digits: int,
) -> bool:
    good, words = agreement(*values, digits)
    times = theirs.seconds, ours.seconds, theirs.seconds / ours.seconds
    print_row(peer, job, *times, theirs.megabytes, ours.megabytes, words)
    return good
