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

# Each released module, and its home now.
HOMES = {
    "answers": "observables",
    "answers.agreement": "observables.agreement",
    "answers.ball_routes": "routes.registry.balls",
    "answers.certified_job": "observables.certified_job",
    "answers.density": "observables.exact.density",
    "answers.exact_cost": "observables.exact.cost",
    "answers.exact_routes": "routes.registry.exact",
    "answers.expansion": "observables.exact.expansion",
    "answers.finite_size": "observables.finite_size.terms",
    "answers.partition_function": "observables.partition_function",
    "answers.polynomial": "observables.exact.polynomial",
    "answers.polynomial_text": "observables.exact.notations",
    "answers.records": "observables.records",
    "answers.thermodynamics": "observables.thermodynamics",
    "answers.zeros": "observables.zeros.fisher",
    "answers.zeros_all": "observables.zeros.complete",
    "answers.zeros_leading": "observables.zeros.nearest",
    "answers.zeros_result": "observables.zeros.result",
    "arithmetic": "algebra",
    "arithmetic.checkpoint": "runtime.checkpoint",
    "arithmetic.complex_numbers": "numbers.balls",
    "arithmetic.digits": "numbers.digits",
    "arithmetic.exact_numbers": "numbers.reading",
    "arithmetic.execution": "runtime.execution",
    "arithmetic.field": "algebra.field",
    "arithmetic.files": "runtime.files",
    "arithmetic.interpolation": "algebra.modular.interpolation",
    "arithmetic.jets": "numbers.jets",
    "arithmetic.kernel_numba": "algebra.modular.kernels.with_numba",
    "arithmetic.kernel_numpy": "algebra.modular.kernels.with_numpy",
    "arithmetic.kernels": "algebra.modular.kernels.choice",
    "arithmetic.lanes": "algebra.modular.lanes",
    "arithmetic.local_roots": "algebra.roots.local",
    "arithmetic.pfaffian": "algebra.pfaffian",
    "arithmetic.pickling": "numbers.pickling",
    "arithmetic.pool": "runtime.pool",
    "arithmetic.precision": "numbers.precision",
    "arithmetic.primes": "algebra.modular.primes",
    "arithmetic.reconstruction": "algebra.modular.reconstruction",
    "arithmetic.recurrence": "algebra.recurrence",
    "arithmetic.resources": "runtime.resources",
    "arithmetic.root_search": "algebra.roots.search",
    "arithmetic.roots": "algebra.roots.certified",
    "cli.check": "cli.commands.check",
    "cli.cluster": "runtime.cluster",
    "cli.dos": "cli.commands.dos",
    "cli.exact_options": "cli.options.exact",
    "cli.finite_size": "cli.commands.finite_size",
    "cli.options": "cli.options.common",
    "cli.plot": "cli.commands.plot",
    "cli.polynomial": "cli.commands.polynomial",
    "cli.temperature_options": "cli.options.temperature",
    "cli.thermo": "cli.commands.thermo",
    "cli.verify": "cli.commands.verify",
    "cli.zeros": "cli.commands.zeros",
    "model.bulk_and_surface": "observables.finite_size.bulk_and_surface",
    "model.corner": "observables.finite_size.corner",
    "model.mode_angles": "routes.open_row.angles",
    "model.modes": "routes.open_row.modes",
    "model.moments": "routes.open_row.moments",
    "model.transfer_matrices": "routes.open_row.transfer_matrices",
    "routes.product": "routes.product.modular",
    "routes.product_balls": "routes.product.balls",
    "routes.product_balls_complex": "routes.product.complex_couplings",
    "routes.product_balls_cylinder": "routes.product.cylinder",
    "routes.product_balls_modes": "routes.product.modes",
    "routes.product_balls_torus": "routes.product.torus",
    "routes.product_balls_walls": "routes.product.walls",
    "routes.spectral": "routes.spectral.rectangle",
    "routes.spectral_determinant": "routes.spectral.determinant",
    "verifier.ball": "verifier.judges.ball",
    "verifier.ball.evaluator": "verifier.judges.ball.evaluator",
    "verifier.ball.jacobi": "verifier.judges.ball.jacobi",
    "verifier.ball.judge": "verifier.judges.ball.judge",
    "verifier.check_input": "verifier.identities.statement",
    "verifier.check_limits": "verifier.identities.limits",
    "verifier.check_points": "verifier.identities.points",
    "verifier.check_result": "verifier.identities.result",
    "verifier.check_search": "verifier.identities.search",
    "verifier.checking": "verifier.identities.checking",
    "verifier.claims": "verifier.language.claims",
    "verifier.contour": "verifier.judges.contour",
    "verifier.contour.evaluator": "verifier.judges.contour.evaluator",
    "verifier.contour.judge": "verifier.judges.contour.judge",
    "verifier.domains": "verifier.language.domains",
    "verifier.evaluation": "verifier.engine.evaluation",
    "verifier.exact": "verifier.judges.exact",
    "verifier.exact.branches": "verifier.judges.exact.branches",
    "verifier.exact.evaluator": "verifier.judges.exact.evaluator",
    "verifier.exact.expansions": "verifier.judges.exact.expansions",
    "verifier.exact.field": "verifier.judges.exact.field",
    "verifier.exact.jacobi": "verifier.judges.exact.jacobi",
    "verifier.exact.judge": "verifier.judges.exact.judge",
    "verifier.exact.rewriting": "verifier.judges.exact.rewriting",
    "verifier.exact.roots": "verifier.judges.exact.roots",
    "verifier.exact.scalars": "verifier.judges.exact.scalars",
    "verifier.exact.spectrum": "verifier.judges.exact.spectrum",
    "verifier.jacobi": "verifier.language.jacobi",
    "verifier.linear_algebra": "verifier.engine.linear_algebra",
    "verifier.matrix_notation": "verifier.language.matrix_notation",
    "verifier.mutants": "verifier.mutation.survey",
    "verifier.mutation": "verifier.mutation.changes",
    "verifier.notation": "verifier.language.notation",
    "verifier.numerical": "verifier.engine.numerical",
    "verifier.parser": "verifier.identities.parser",
    "verifier.parser_tokens": "verifier.identities.tokens",
    "verifier.problem": "verifier.engine.problem",
    "verifier.program": "verifier.engine.program",
    "verifier.quantities": "verifier.language.quantities",
    "verifier.results": "verifier.engine.results",
    "verifier.sampling": "verifier.engine.sampling",
    "verifier.typesetting": "verifier.language.typesetting",
}
# Each name that is not found as it is in that home, and where it is.
RENAMED = {
    "arithmetic.complex_numbers.ComplexNumber": "numbers.reading.ComplexNumber",
    "arithmetic.complex_numbers.complex_number": "numbers.reading.complex_number",
    "arithmetic.execution.available_cores": "runtime.resources.available_cores",
    "answers.exact_routes.Work": "routes.registry.exact.Operations",
    "arithmetic.primes.chinese_remainders": "algebra.modular.remainders.chinese_remainders",
    "arithmetic.root_search.Node": "algebra.roots.search.Approximation",
    "cli.main.main": "cli.process.main",
    "elliptic.parameters.Couplings": "elliptic.parameters.ReducedCouplings",
    "verifier.check_points.Point": "verifier.identities.points.Assignment",
}
# Released programs for `python -m`.
_PROGRAMS = {"verifier.mutants": "verifier.mutation"}


def forwarding(module_name: str) -> Callable[[str], object]:
    """The `__getattr__` that gives a module the names which it had when it was released."""
    path = module_name.removeprefix(_PREFIX)

    def find(name: str) -> object:
        if renamed := RENAMED.get(f"{path}.{name}"):
            home, _, name = renamed.rpartition(".")
        elif path in HOMES and not name.startswith("__") and not _is_submodule(module_name, name):
            home = HOMES[path]
        else:
            raise AttributeError(f"module {module_name!r} has no attribute {name!r}")
        return getattr(import_module(_PREFIX + home), name)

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
        if path == name or path not in HOMES:
            return None
        is_package = any(other.startswith(f"{path}.") for other in HOMES)
        return ModuleSpec(name, self, is_package=is_package)  # type: ignore[arg-type]

    def create_module(self, _spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        def exported() -> list[str]:
            home = import_module(_PREFIX + HOMES[module.__name__.removeprefix(_PREFIX)])
            return [name for name in vars(home) if not name.startswith("_")]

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
