"""Other people's programs beside the product, as whole commands. Users build them themselves.

ISINGZ names the binary of isingZ, and TODO_EXACT that of `square_finite` in todo-group/exact.
PLANAR_ISING names a checkout of ValeryTyumen/planar_ising.
"""

import json
import os
import sys
from importlib import import_module
from tempfile import TemporaryDirectory

from benchmarks.comparison import agreement
from benchmarks.glasses import write_glass
from benchmarks.graphs import write_graph
from benchmarks.measure import Measurement, command, print_header, print_row, program


def run() -> bool:
    """Prints the table, and says whether every peer agreed."""
    columns = ("Peer", "Job", "Theirs, s", "Ours, s", "Ratio", "Theirs, MB", "Ours, MB")
    print_header("Peers", *columns, "Agreement")
    agreed = True
    peers = {"ISINGZ": _isingZ, "TODO_EXACT": _todo_exact, "PLANAR_ISING": _planar_ising}
    for variable, compare in peers.items():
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


def _planar_ising(checkout: str) -> bool:
    """It works in doubles and loses digits, so that only the first must agree."""
    agreed = True
    with TemporaryDirectory() as folder:
        for sites in (625, 2500):
            path = write_graph(folder, f"triangulation-{sites}")
            theirs = program([sys.executable, "-m", "benchmarks.peers", checkout, str(path)])
            ours = command(f"thermo --graph {path} --T 1 --only ln_Z --format json")
            values = theirs.output.strip(), json.loads(ours.output)[0]["ln_Z"]
            job = f"ln Z, triangulation of {sites} sites, T = 1"
            agreed &= _row("planar_ising, doubles", job, theirs, ours, values, 2)
    return agreed


def _run_planar_ising(checkout: str, path: str) -> None:
    """It needs a drawing, which NetworkX makes, as for the product."""
    import networkx
    import numpy as np

    sys.path.insert(0, checkout)
    peer = import_module("planar_ising")
    graph = networkx.read_weighted_edgelist(path, nodetype=int)
    drawing = networkx.check_planarity(graph)[1]
    around = [list(drawing.neighbors_cw_order(site)) for site in range(len(drawing))]
    drawn = peer.PlanarGraphConstructor.construct_from_ordered_adjacencies(around)
    edges = zip(drawn.edges.vertex1.tolist(), drawn.edges.vertex2.tolist(), strict=True)
    couplings = np.array([graph.edges[edge]["weight"] for edge in edges])
    solver = peer.InferenceAndSampling(peer.PlanarIsingModel(drawn, couplings))
    solver.prepare()
    print(float(solver.compute_logpf()))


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


if __name__ == "__main__":
    _run_planar_ising(*sys.argv[1:])
