"""Which ball route serves which boundary."""

from importlib import import_module
from typing import cast

from ising_exact.model.couplings import BallRoute
from ising_exact.model.lattice import Lattice


def ball_route(lattice: Lattice) -> BallRoute:
    """The module that encloses ln Z of `lattice`, imported on first use."""
    name = "spectral" if lattice.is_open else "product_balls"
    return cast(BallRoute, import_module(f"ising_exact.routes.{name}"))
