"""The Coq statement of a rational claim, with its hypotheses, from the claim's own record."""

from collections.abc import Mapping
from typing import NamedTuple

from ising_exact.verifier.formal.points import SumPoint, point_of
from ising_exact.verifier.formal.rational import (
    NotRational,
    exp_half_i_omega,
    half_M,
    rational_equations,
)
from ising_exact.verifier.formal.terms import TermPrinter
from ising_exact.verifier.language.claims import Claim
from ising_exact.verifier.language.jacobi import eta
from ising_exact.verifier.language.notation import Expression

COUPLINGS, ETA_OF_COUPLINGS, SOME_ROWS = "couplings", "eta_of_couplings", "(0 < half_M)%N"

_TYPES = {half_M.name: "nat", exp_half_i_omega.name: "F", "a": "F", "Kp": "F"}
# What follows from 0 < z, t < 1 needs no hypothesis: see Couplings.v.
_NEVER_ZERO = {
    form.format(x)
    for coupling in "zt"
    for x in (coupling, f"dual {coupling}")
    for form in ("{}", "1 + {}", "1 - {}", f"minus {coupling}")
} | {"k"}


class CoqStatement(NamedTuple):
    """For all `variables`, the `hypotheses` give the `equations`. All are in Coq's notation."""

    variables: Mapping[str, str]
    hypotheses: tuple[str, ...]
    equations: tuple[str, ...]
    points: tuple[SumPoint, ...]
    definitions: Mapping[str, Expression]
    matrices: tuple[str, ...]


def true_equation(claim: Claim) -> Expression:
    """What a theorem on this claim states: for a misprint, the correction."""
    return claim.statement if claim.correction is None else claim.correction


def statement_of(claim: Claim) -> CoqStatement:
    """It holds on the claim's whole domain, and often beyond. Raises `NotRational`."""
    if claim.is_definition or claim.domain.odd_M:
        raise NotRational(claim.text)
    printer = TermPrinter()
    equations = tuple(
        f"{printer.text(left)} = {printer.text(right)}"
        for left, right in rational_equations(true_equation(claim))
    )
    if not equations or (unknown := printer.symbols - {"z", "t", "k", *_TYPES}):
        raise NotRational(unknown if equations else claim.text)
    given, points, divisors = [], printer.points, list(printer.divisors)
    if printer.symbols & {"z", "t"}:
        given = [COUPLINGS]
        divisors = [divisor for divisor in divisors if divisor not in _NEVER_ZERO]
        if points:
            given.append(ETA_OF_COUPLINGS)
            points = dict.fromkeys(point_of(2 * eta).with_parts()) | points
    hypotheses = (
        *([SOME_ROWS] if printer.matrices else []),
        *given,
        *(point.hypothesis for point in points),
        *(f"{divisor} != 0" for divisor in divisors),
    )
    variables = {name: kind for name, kind in _TYPES.items() if name in printer.symbols}
    return CoqStatement(
        variables, hypotheses, equations, (*points,), printer.definitions, (*printer.matrices,)
    )
