"""The split of ln Z where it is elementary: for chains, the ground state and the plane."""

from math import inf

from flint import arb

from ising_exact.model.couplings import mass
from ising_exact.model.lattice import Boundary, Lattice
from ising_exact.numbers.jets import value
from ising_exact.routes.casimir.sums import log_term

_OPEN, _TWISTED = Boundary.OPEN, Boundary.ANTIPERIODIC


def without_loops(lattice: Lattice[float], Kh: arb, Kv: arb) -> dict[str, arb]:
    """For a ferromagnet with a coupling of 0, or with both infinite."""
    along_L, along_M = (K.cosh().log() if K.is_finite() else K for K in (Kh, Kv))
    bulk = arb.const_log2() + along_L + along_M
    terms = {
        "bulk": bulk if bulk.is_finite() else arb(inf),
        "surface_L": -along_M if lattice.along_M is _OPEN else arb(0),
        "surface_M": -along_L if lattice.along_L is _OPEN else arb(0),
    }
    return terms | (_chains(lattice, Kh, Kv) if 0 in (Kh, Kv) else _ground_state(lattice))


def of_plane(lattice: Lattice[float], Kh: arb, Kv: arb, *, critical: bool) -> dict[str, arb]:
    """Both sides grow at a fixed ratio. What depends on that ratio is left out."""
    seams = lattice.along_L is _TWISTED, lattice.along_M is _TWISTED
    values = {"casimir_force": arb(0), "interface_tension": arb(0)}
    if critical:
        return values
    order = mass(Kv, Kh) if seams[0] else mass(Kh, Kv)
    if order < 0 or not any(seams):
        return values | {"residual": arb(0)}
    values["residual"] = arb(-inf) if order > 0 else arb.nan()
    values["interface_tension"] = order
    return {name: ball for name, ball in values.items() if not all(seams) or "tension" not in name}


def ring_factor(K: arb, n: float, sign: int) -> tuple[arb, arb]:
    """ln(1 + sign · tanhⁿ K), which closing a chain of n spins adds to ln Z, and its slope in n."""
    decay = value(log_term(2 * K, 1) - log_term(2 * K, -1))  # −ln tanh K
    term = value(log_term(n * decay, sign))
    return term, -sign * decay * (-n * decay - term).exp()


def _ground_state(lattice: Lattice[float]) -> dict[str, arb]:
    # A seam across an endless strip makes no difference.
    L, M = lattice.L, lattice.M
    across = lattice.along_L is _TWISTED and (inf > L or inf == M)
    along = lattice.along_M is _TWISTED and (inf > M or inf == L)
    force = arb(0)
    if along and inf > M:
        force = arb(-inf)
    elif across and lattice.is_finite:
        force = 1 / arb(L * M)  # from the L places of the wall
    return {
        "corner": arb.const_log2(),
        "residual": arb(-inf if across or along else 0),
        "casimir_force": force,
        "interface_tension": arb(inf if across or along else 0),
    }


def _chains(lattice: Lattice[float], Kh: arb, Kv: arb) -> dict[str, arb]:
    values = dict.fromkeys(("corner", "residual", "casimir_force", "interface_tension"), arb(0))
    along_L = Kv.is_zero()
    rings = lattice if along_L else lattice.transposed()
    K, n, lines, end = Kh + Kv, rings.L, rings.M, rings.along_L
    if K.is_zero() or end is _OPEN or n == inf:
        return values
    sign = -1 if end is _TWISTED else 1
    if K.is_finite():
        plain, (term, slope) = ring_factor(K, n, 1)[0], ring_factor(K, n, sign)
    else:
        plain, slope = arb.const_log2(), arb(sign < 0) / n
        term = plain if sign > 0 else arb(-inf)
    values["residual"] = lines * term if term.is_finite() and lines < inf else arb(sign * inf)
    values["casimir_force"] = slope if along_L else term / n if term.is_finite() else term
    if sign < 0:
        # With two seams the wall is taken to be the diagonal.
        slant = (1 + (n / arb(lines)) ** 2).sqrt() if rings.along_M is end and lines < inf else 1
        values["interface_tension"] = (plain - term) / slant if term.is_finite() else -term
    return values
