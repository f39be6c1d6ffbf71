"""The ways in which a claim says less than the printed line, read off its form and its domain."""

from collections.abc import Iterator

import sympy

from ising_exact.model.regime import Regime
from ising_exact.verifier.language.domains import Domain, Region
from ising_exact.verifier.language.jacobi import K, u
from ising_exact.verifier.language.notation import Eq, Expression, modulo, unfold
from ising_exact.verifier.language.quantities import M, every_mu, mu

_REGIONS = {
    Region.QUADRANT: "u in the quadrant",
    Region.SWAPPED_QUADRANT: "u in the mirrored quadrant",
}
_REGIMES = {
    frozenset(Regime) - {Regime.SOFT_MODE}: "no soft mode",
    frozenset(Regime) - {Regime.CRITICAL}: "k ≠ 1",
    frozenset({Regime.SOFT_MODE}): "with a soft mode",
    frozenset({Regime.DISORDERED}): "k < 1",
    frozenset({Regime.DISORDERED, Regime.CRITICAL}): "k ≤ 1",
    frozenset({Regime.CRITICAL}): "k = 1",
    frozenset({Regime.ORDERED, Regime.SOFT_MODE}): "k > 1",
}
_MODES = {(1, M, 2): "odd μ", (2, M, 2): "even μ", (2, M): "μ > 1", (3, M, 2): "odd μ > 1"}


def squares(equation: Expression) -> Expression:
    """The equation between the squares of the two sides."""
    return Eq(*(sympy.Pow(side, 2) for side in equation.args))


def radicands(equation: Expression) -> list[Expression]:
    """What stands under its square roots."""
    return sorted({root.base for root in _roots(equation)}, key=str)


def on_other_branch(equation: Expression, radicand: Expression) -> Expression:
    """The equation with the other sign for the square root of `radicand`."""
    return equation.xreplace({root: -root for root in _roots(equation) if root.base == radicand})


def _roots(equation: Expression) -> list[Expression]:
    return [power for power in equation.atoms(sympy.Pow) if (power.exp + sympy.S.Half).is_Integer]


def of_form(statement: Expression, printed: Expression) -> Iterator[str]:
    """What sets `statement` apart from the `printed` equation."""
    periods = sorted({_plain(term.args[1]) for term in statement.atoms(modulo)})
    yield from (f"modulo {period}" for period in periods)
    if statement == printed or periods:
        return
    if statement == squares(printed):
        yield "squared"
    elif unfold(printed).has(u) and not unfold(statement).has(u):
        yield "at the u_μ"
    elif any(statement == on_other_branch(printed, x) for x in radicands(printed)):
        yield "other sign of a root"
    else:
        yield "restated"


def of_domain(statement: Expression, domain: Domain) -> Iterator[str]:
    """What sets `domain` apart from the paper's: all couplings, all u, every μ, L and even M."""
    if domain.region is not Region.CELL:
        yield _REGIONS.get(domain.region, domain.region.value)
    if not domain.ranges_as_printed:
        ranges = (limits for limits in domain.ranges if tuple(limits) != every_mu)
        yield from filter(None, (_range(*limits) for limits in ranges))
    regimes = frozenset(domain.regimes)
    if unfold(statement).has(K):  # which is infinite at the critical point
        regimes -= {Regime.CRITICAL}
    if regimes != frozenset(Regime):
        names = " or ".join(regime.value for regime in Regime if regime in regimes)
        yield _REGIMES.get(regimes, f"regime: {names or 'none'}")
    if domain.even_L:
        yield "even L"
    if domain.odd_M:
        yield "odd M"


def _range(index: Expression, first: Expression, last: Expression, *step: Expression) -> str:
    if index == mu and (first, last, *step) in _MODES:
        return _MODES[first, last, *step]
    name = _plain(index)
    if first == last:
        return f"{name} = {_plain(first)}"
    if step:
        return f"{name} = {_plain(first)}, {_plain(first + step[0])}, …, {_plain(last)}"
    # An index counts from 0 or 1 unless something else is said.
    if last == sympy.oo:
        return "" if first in (0, 1) else f"{name} ≥ {_plain(first)}"
    below = "" if first in (0, 1) else f"{_plain(first)} ≤ "
    return below + (f"{name} < M" if last == M - 1 else f"{name} ≤ {_plain(last)}")


def _plain(expression: Expression) -> str:
    text = str(expression).replace("I*pi", "pi*I").replace("*", "")
    for name, sign in (("pi", "π"), ("mu", "μ"), ("Kp", "K'"), ("I", "i"), ("-", "−")):
        text = text.replace(name, sign)
    return text
