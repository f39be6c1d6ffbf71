"""The regimes of the couplings."""

from enum import StrEnum


class Regime(StrEnum):
    """The four shapes of the u-plane, which differ in where K and the u_μ lie."""

    DISORDERED = "disordered"
    CRITICAL = "critical"
    ORDERED = "ordered"
    SOFT_MODE = "soft mode"
