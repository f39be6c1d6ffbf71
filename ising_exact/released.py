"""Keeps released module paths importing, for programs and pickles that name them.

Nothing is imported before one of its names is asked for.
"""

import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import CodeType, ModuleType

_PREFIX = "ising_exact."

# Released modules that kept their names, by the package that they left and the one they went to.
_MOVED = {
    ("answers", "solving"): "ball_routes exact_routes",
    ("answers", "observables.exact"): "density polynomial",
    ("answers", "observables"): "partition_function records thermodynamics",
    ("arithmetic", "runtime"): "checkpoint execution files pool resources",
    ("arithmetic", "numbers"): "digits jets pickling precision",
    ("arithmetic", "algebra"): "field pfaffian recurrence",
    ("arithmetic", "algebra.modular"): "interpolation lanes primes reconstruction",
    ("cli", "cli.commands"): "check dos finite_size plot polynomial thermo verify zeros",
    ("model", "routes.infinite"): "bulk_and_surface corner",
    ("model", "routes.open_row"): "modes moments transfer_matrices",
    ("verifier", "verifier.judges"): "ball contour exact",
    ("verifier.ball", "verifier.judges.ball"): "evaluator jacobi judge",
    ("verifier", "verifier.identities"): "checking parser",
    ("verifier", "verifier.language"): (
        "claims domains jacobi matrix_notation notation quantities typesetting"
    ),
    ("verifier.contour", "verifier.judges.contour"): "evaluator judge",
    ("verifier", "verifier.engine"): (
        "evaluation linear_algebra numerical problem program results sampling"
    ),
    ("verifier.exact", "verifier.judges.exact"): (
        "branches evaluator expansions field jacobi judge rewriting roots scalars spectrum"
    ),
}
# Each released module, and its home now.
HOMES = {
    **{f"{old}.{x}": f"{new}.{x}" for (old, new), names in _MOVED.items() for x in names.split()},
    "answers": "observables",
    "answers.agreement": "verifier.agreement.uniform",
    "answers.certified_job": "solving.certified",
    "answers.exact_cost": "solving.reconstruction",
    "answers.expansion": "solving.methods.formulas",
    "answers.finite_size": "observables.finite_size_terms",
    "answers.polynomial_text": "observables.exact.notations",
    "answers.zeros": "observables.zeros.fisher",
    "answers.zeros_all": "solving.zeros.complete",
    "answers.zeros_leading": "solving.zeros.nearest",
    "answers.zeros_result": "observables.zeros.result",
    "arithmetic": "algebra",
    "arithmetic.complex_numbers": "numbers.balls",
    "arithmetic.exact_numbers": "numbers.reading",
    "arithmetic.kernel_numba": "algebra.modular.kernels.with_numba",
    "arithmetic.kernel_numpy": "algebra.modular.kernels.with_numpy",
    "arithmetic.kernels": "algebra.modular.kernels.choice",
    "arithmetic.local_roots": "algebra.roots.local",
    "arithmetic.root_search": "algebra.roots.search",
    "arithmetic.roots": "algebra.roots.certified",
    "cli.cluster": "runtime.cluster",
    "cli.exact_options": "cli.options.exact",
    "cli.options": "cli.options.common",
    "cli.temperature_options": "cli.options.temperature",
    "model.mode_angles": "routes.open_row.angles",
    "routes.product": "routes.product.modular",
    "routes.product_balls": "routes.product.balls",
    "routes.product_balls_complex": "routes.product.complex_couplings",
    "routes.product_balls_cylinder": "routes.product.cylinder",
    "routes.product_balls_modes": "routes.product.modes",
    "routes.product_balls_torus": "routes.product.torus",
    "routes.product_balls_walls": "routes.product.walls",
    "routes.spectral": "routes.spectral.rectangle",
    "routes.spectral_determinant": "routes.spectral.determinant",
    "verifier.check_input": "verifier.identities.statement",
    "verifier.check_limits": "verifier.identities.limits",
    "verifier.check_points": "verifier.identities.points",
    "verifier.check_result": "verifier.identities.result",
    "verifier.check_search": "verifier.identities.search",
    "verifier.mutants": "verifier.mutation.survey",
    "verifier.mutation": "verifier.mutation.changes",
    "verifier.parser_tokens": "verifier.identities.tokens",
}
# Each name that is not found as it is in that home, and where it is.
RENAMED = {
    "arithmetic.complex_numbers.ComplexNumber": "numbers.reading.ComplexNumber",
    "arithmetic.complex_numbers.complex_number": "numbers.reading.complex_number",
    "arithmetic.execution.available_cores": "runtime.resources.available_cores",
    "answers.exact_routes.Work": "solving.exact_routes.Operations",
    "arithmetic.primes.chinese_remainders": "algebra.modular.remainders.chinese_remainders",
    "arithmetic.root_search.Node": "algebra.roots.search.Approximation",
    "cli.main.main": "cli.process.main",
    "elliptic.parameters.Couplings": "elliptic.parameters.ReducedCouplings",
    "verifier.check_points.Point": "verifier.identities.points.Assignment",
}
# Classes that stored pickles name in modules which are gone. Nothing else of those is kept.
PICKLED = {
    "observables.agreement.RouteComparison": "verifier.agreement.uniform.RouteComparison",
    "observables.finite_size.terms.FiniteSize": "FiniteSize",
    "observables.ground_state.search.GroundStates": "GroundStates",
    "observables.peak.search.Peak": "solving.peak.search.Peak",
    "observables.scaling.functions.ScalingFunctions": "ScalingFunctions",
    "observables.thermal_job.Thermodynamics": "Thermodynamics",
}
# Released programs for `python -m`.
_PROGRAMS = {"verifier.mutants": "verifier.mutation"}


def forwarding(module_name: str) -> Callable[[str], object]:
    """The `__getattr__` that gives a module the names which it had when it was released."""
    path = module_name.removeprefix(_PREFIX)

    def find(name: str) -> object:
        if renamed := (RENAMED | PICKLED).get(f"{path}.{name}"):
            home, _, name = renamed.rpartition(".")
        elif path in HOMES and not name.startswith("__") and not _is_submodule(module_name, name):
            home = HOMES[path]
        else:
            raise AttributeError(f"module {module_name!r} has no attribute {name!r}")
        return getattr(import_module((_PREFIX + home).rstrip(".")), name)

    return find


def _is_submodule(package: str, name: str) -> bool:
    """Whether `from package import name` is about to import a module."""
    from importlib.util import find_spec

    return "__path__" in vars(sys.modules[package]) and bool(find_spec(f"{package}.{name}"))


class _ReleasedPaths:
    """The last finder on `sys.meta_path`, and the loader of what it finds."""

    def find_spec(
        self, name: str, _path: Sequence[str] | None, _target: ModuleType | None = None
    ) -> ModuleSpec | None:
        path = name.removeprefix(_PREFIX)
        if name == _PREFIX + "proofs":  # in a checkout, they lie beside the package
            return PathFinder.find_spec(name, [os.path.dirname(os.path.dirname(__file__))])
        is_package = any(other.startswith(f"{path}.") for other in (*HOMES, *PICKLED))
        if path == name or not (path in HOMES or is_package):
            return None
        return ModuleSpec(name, self, is_package=is_package)  # type: ignore[arg-type]

    def create_module(self, _spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        def exported() -> list[str]:
            home = HOMES.get(module.__name__.removeprefix(_PREFIX))
            names = vars(import_module(_PREFIX + home)) if home else {}
            return [name for name in names if not name.startswith("_")]

        find = forwarding(module.__name__)
        vars(module).update(
            __getattr__=lambda name: exported() if name == "__all__" else find(name),
            __dir__=exported,
        )

    def get_code(self, name: str) -> CodeType:
        path = name.removeprefix(_PREFIX)
        program = _PREFIX + _PROGRAMS.get(path, HOMES[path])
        return compile(f"import runpy; runpy.run_module({program!r}, None, __name__)", name, "exec")


def keep_released_paths() -> None:
    """Lets Python find the modules of `HOMES` that are no files any more."""
    if not any(isinstance(finder, _ReleasedPaths) for finder in sys.meta_path):
        sys.meta_path.append(_ReleasedPaths())
