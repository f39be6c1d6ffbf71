"""Exact local expansions: residues in y at 0 and ∞, and the order of a zero or pole in v."""

from ising_exact.verifier.judges.exact import granted
from ising_exact.verifier.judges.exact.field import Element, Polynomial, coefficients_in
from ising_exact.verifier.judges.exact.jacobi import Triple


def residues_at_both_ends(element: Element) -> Element:
    """The sum of the residues of f(y) dy at 0 and at ∞, for f without roots in y."""
    field = element.field
    below = list(map(field.polynomial, coefficients_in(element.denominator, "y")))
    order = next(power for power, coefficient in enumerate(below) if coefficient)
    parts = []
    for mask, numerator in element.terms.items():
        above = list(map(field.polynomial, coefficients_in(numerator, "y")))
        at_zero = _series_coefficient(above, below[order:], order - 1)
        at_infinity = _series_coefficient(above[::-1], below[::-1], len(above) - len(below) + 1)
        parts.append(field.monomial(mask) * (at_zero - at_infinity))
    return field.total(parts)


def _series_coefficient(above: list[Element], below: list[Element], power: int) -> Element:
    """One coefficient of the quotient of two power series."""
    field, scale = below[0].field, below[0].inverse()
    series: list[Element] = []
    for index in range(power + 1):
        known = field.dot(list(zip(below[1:], reversed(series), strict=False)))
        series.append(((above[index] if index < len(above) else field.zero) - known) * scale)
    return series[-1] if series else field.zero


def leading_term(element: Element, at_v: Triple) -> tuple[int, Element]:
    """(n, c) with f = c vⁿ + … for a non-zero function of sn v = √x, cn v and dn v."""
    return _leading_term(element, *granted.near_origin(at_v))


def _leading_term(element: Element, sn: Element, roots: list[Element]) -> tuple[int, Element]:
    if not roots:
        return _leading_power_of_sn(element, sn)
    root, *others = roots
    plain, with_root = element.split(root.radicals & element.field.radicals_with("x"))
    terms = [_leading_term(part, sn, others) for part in (plain, with_root / root) if part]
    if len(terms) == 1 or terms[0][0] != terms[1][0]:
        return min(terms, key=lambda term: term[0])
    (order, first), (_, second) = terms
    if first + second:
        return order, first + second
    # The two cancel, so those of the conjugate do not: f = norm / conjugate.
    norm_order, norm = _leading_term(plain * plain - with_root * with_root, sn, others)
    return norm_order - order, norm / (first - second)


def _leading_power_of_sn(element: Element, sn: Element) -> tuple[int, Element]:
    field = element.field
    lowest = {}
    for mask, numerator in element.terms.items():
        power, coefficient = _lowest_in_x(numerator)
        lowest[mask] = 2 * power + bool(mask & sn.radicals), coefficient
    order = min(power for power, _ in lowest.values())
    terms = {mask & ~sn.radicals: c for mask, (power, c) in lowest.items() if power == order}
    power, denominator = _lowest_in_x(element.denominator)
    return order - 2 * power, field.reduced(terms, {}) / field.polynomial(denominator)


def _lowest_in_x(polynomial: Polynomial) -> tuple[int, Polynomial]:
    coefficients = enumerate(coefficients_in(polynomial, "x"))
    return next((power, c) for power, c in coefficients if not c.is_zero())
