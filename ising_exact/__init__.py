"""The two-dimensional Ising model on a finite lattice, solved exactly.

Names load on first use, so that a small job does not wait for SymPy or NumPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ising_exact.answers.density import density_of_states as density_of_states
    from ising_exact.answers.finite_size import finite_size as finite_size
    from ising_exact.answers.partition_function import partition_function as partition_function
    from ising_exact.answers.polynomial import partition_polynomial as partition_polynomial
    from ising_exact.answers.thermodynamics import thermodynamics as thermodynamics
    from ising_exact.answers.zeros import fisher_zeros as fisher_zeros
    from ising_exact.errors import ComputationError as ComputationError
    from ising_exact.errors import InputError as InputError
    from ising_exact.model.lattice import Lattice as Lattice
    from ising_exact.routes.contour import contour_partition_function as contour_partition_function
    from ising_exact.verifier.checking import check as check
    from ising_exact.verifier.verification import verify as verify

__version__ = "0.1.0"

_HOMES = {
    "ComputationError": "errors",
    "InputError": "errors",
    "Lattice": "model.lattice",
    "check": "verifier.checking",
    "contour_partition_function": "routes.contour",
    "density_of_states": "answers.density",
    "finite_size": "answers.finite_size",
    "fisher_zeros": "answers.zeros",
    "partition_function": "answers.partition_function",
    "partition_polynomial": "answers.polynomial",
    "thermodynamics": "answers.thermodynamics",
    "verify": "verifier.verification",
}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
