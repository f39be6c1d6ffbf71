"""How the fixtures of the second release were made. Never regenerate them."""

import ising_exact as ie
from tests.bonds import glass

TORUS, FIXED = ie.Lattice(3, 4, "torus"), ie.Lattice(3, 4, "fixed")
GLASS, IN_FIELDS = glass(3, 4, "torus", "±J", 1), glass(4, 3, "open", "whole", 2, "all")
RUN = {"T": [2, 3], "e": [-1.755, -1.017], "de": [0.002, 0.002]}

RESULTS = {
    "lattice": lambda: ie.Lattice("inf", 5, "cylinder"),
    "bonds": lambda: glass(3, 4, "antiperiodic,open", "Gaussian", 3, "edge"),
    "bonds from a file": lambda: ie.BondLattice.from_file("bonds.txt", negate=True),
    "magnetic": lambda: ie.thermodynamics(TORUS, T="0,critical,inf", magnetic=True, field="1/8"),
    "fixed": lambda: ie.thermodynamics(FIXED, T=[0, 2], Jv=-1, magnetic=True, digits=25),
    "glass": lambda: ie.thermodynamics(GLASS, T="0,0.3,inf", magnetic=True),
    "in fields": lambda: ie.thermodynamics(IN_FIELDS, T=[0, 1.5], magnetic=True),
    "plane": lambda: ie.thermodynamics(ie.Lattice("inf", "inf"), T="0,2,critical", magnetic=True),
    "peak": lambda: ie.thermodynamics(TORUS, T="peak", workers=1),
    "peak of a glass": lambda: ie.thermodynamics(GLASS, T="peak", only="ln_Z", workers=1),
    "correlations": lambda: ie.correlations(TORUS, T="critical", source=(1, 2)),
    "neighbours": lambda: ie.correlations(GLASS, T=0, neighbours=True),
    "ground state": lambda: ie.ground_state(IN_FIELDS),
    "uniform ground state": lambda: ie.ground_state(TORUS, J=-1),
    "density": lambda: ie.density_of_states(GLASS),
    "g(E, M)": lambda: ie.density_of_states(FIXED, magnetization=True),
    "series": lambda: ie.series(TORUS, order=6),
    "finite size": lambda: ie.finite_size(ie.Lattice(6, 5, "antiperiodic,open"), T="2,critical"),
    "scaling": lambda: ie.scaling([0, 1], boundary="torus", digits=8),
    "zeros": lambda: ie.fisher_zeros(FIXED, variable="beta"),
    "comparison": lambda: ie.compare(RUN, ie.Lattice(4, 4, "torus")),
    "check": lambda: ie.check("sn(u + K) == cn(u)/dn(u)"),
    "verification": lambda: ie.verify("III.23a", workers=1),
}
CHECKPOINTS = {
    "glass": (glass(7, 5, "open", "±J", 4), {}),
    "edge-fields": (glass(4, 6, "open", "whole", 5, "edge"), {}),
    "odd-ring": (glass(3, 7, "cylinder", "diluted", 6), {}),
    "side-of-2": (glass(2, 5, "antiperiodic", "whole", 7), {}),
    "side-of-1": (glass(6, 1, "torus", "whole", 8), {}),
    "uniform": (ie.BondLattice.uniform(ie.Lattice(4, 5, "torus")), {}),
    "fixed": (FIXED, {}),
}
COMMANDS = [
    f"{command} --format {form}"
    for command in (
        "thermo --bonds bonds.txt --T 0,0.5,inf --magnetic",
        "thermo 4 3 --boundary cylinder --T 2 --field 0.1 --magnetic",
        "thermo inf 4 --T 0,2.0",
        "thermo 20 20 --T 2 --boundary torus --magnetic",
        "dos --bonds bonds.txt --T 2",
        "dos 2 3 --boundary fixed --magnetization",
        "ground-state --bonds bonds.txt",
        "ground-state 3 4 --Jh -1 --Jv 1/2 --boundary torus",
        "correlations --bonds bonds.txt --T 1 --neighbours",
        "correlations 3 2 --T critical --from 1,1 --boundary fixed",
        "series 3 3 --order 4",
        "finite-size 4 inf --T 2",
    )
    for form in ("table", "csv", "json")
]


def content(result):
    """All that a result says, as plain data."""
    if isinstance(result, list):
        return [content(one) for one in result]
    if isinstance(result, ie.BondLattice):
        settings = result.settings()
        settings.pop("skipped", None)  # a later key
        return settings, result.horizontal, result.vertical, result.fields
    if isinstance(result, ie.Thermodynamics | ie.FiniteSize | ie.ScalingFunctions):
        return result.as_dict(), result.settings()
    if isinstance(result, ie.Correlations):
        return list(result.texts()), result.settings(), result.pairs
    if isinstance(result, ie.GroundStates):
        return repr(result), result.energy_per_site, result.spins
    if isinstance(result, ie.DensityOfStates):
        return dict(result), result.key_names, result.route
    if isinstance(result, ie.FisherZeros):
        return [zero.as_row() for zero in result]
    if isinstance(result, ie.ComparisonResult | ie.CheckResult):
        return result.verdict, bool(result)
    if isinstance(result, ie.Verification):
        return [(one.claim.text, one.verdict) for one in result.claims]
    return repr(result)
