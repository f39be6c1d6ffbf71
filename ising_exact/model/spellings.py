"""Turns each way to give a model into the one `Model`."""

from fractions import Fraction
from typing import TypeAlias

from ising_exact.errors import InputError
from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.lattice import OTHER_MODELS, Lattice, require_lattice
from ising_exact.model.model import UNIT_COUPLINGS, Model, Uniform
from ising_exact.numbers.reading import exact_number

AnyModel: TypeAlias = Lattice[float] | BondLattice | Model


def as_model(
    given: object,
    J: object = None,
    Jh: object = None,
    Jv: object = None,
    field: object = None,
    *,
    infinite: bool = False,
) -> Model:
    """The model for the arguments of a public function. It must be finite, unless `infinite`."""
    h = exact_number(0 if field is None else field, "field")
    if not isinstance(given, BondLattice | Model):
        lattice = require_lattice(given, infinite=infinite, fixed=True, any_kind=True)
        if not (lattice.is_square or (Jh is None and Jv is None)):
            raise InputError(f"the {lattice.kind} lattice has one coupling: give J, not Jh or Jv")
        return Model(lattice, Uniform(*read_couplings(J, Jh, Jv), h))
    if not (J is None and Jh is None and Jv is None):
        raise InputError("a model with its own bonds takes no J, Jh or Jv: leave them out")
    return (given if isinstance(given, Model) else given.model()).in_field(h)


def as_lattice(given: object, *, fixed: bool = False) -> Lattice:
    """The finite lattice with J = 1 that `given` is, for what is defined on that alone."""
    model = as_model(given).simplified()
    if model.uniform != UNIT_COUPLINGS:
        raise InputError(
            "this is defined for the square lattice with one coupling in each direction, so it "
            f"needs a Lattice: {OTHER_MODELS}"
        )
    return require_lattice(model.geometry, fixed=fixed)


def size_of(given: AnyModel) -> int:
    """The number of spins of a finite model."""
    return given.size if isinstance(given, Model) else int(given.sites)


def read_couplings(J: object, Jh: object, Jv: object) -> tuple[Fraction, Fraction]:
    """J_h and J_v, from the keywords of a public function."""
    if J is not None and not (Jh is None and Jv is None):
        raise InputError("give either J or the pair Jh and Jv, not both")
    both = exact_number(1 if J is None else J, "J")
    along_L = both if Jh is None else exact_number(Jh, "Jh")
    return along_L, both if Jv is None else exact_number(Jv, "Jv")
