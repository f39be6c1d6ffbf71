"""The product's calls that are timed in process, each on a square lattice."""

from ising_exact import Lattice, density_of_states, thermodynamics


def open_ln_Z(side: int) -> str | None:
    return _ln_Z(Lattice(side, side), beta="0.44")


def critical_ln_Z(side: int) -> str | None:
    return _ln_Z(Lattice(side, side), T="critical")


def torus_ln_Z(side: int) -> str | None:
    return _ln_Z(Lattice(side, side, "torus"), beta="0.44")


def open_density(side: int) -> list[int]:
    return list(density_of_states(Lattice(side, side)).values())


def _ln_Z(lattice: Lattice, T: str | None = None, beta: str | None = None) -> str | None:
    return thermodynamics(lattice, T=T, beta=beta, digits=50, only="ln_Z").as_dict()["ln_Z"]
