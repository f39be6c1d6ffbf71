"""The corner term of ln Z: all four corners together. It depends on the modulus k alone.

With the nome q of min(k, 1/k), sums over odd n, and χ(n) = ±1 for n = ±1 modulo 4, put
P(q) = Σ ln(1 − qⁿ) and S(q) = Σ χ(n) n ln(1 − qⁿ). Then

    k < 1:   corner = −S(q) − 3 P(q²)
    k > 1:   corner = ln 2 − 2 S(√q) − 2 P(√q) + S(q) + 3 P(q) − P(q²)

docs/methods/casimir.md says where these products come from, and how far they are proved.
"""

from math import ceil, log, pi

from flint import arb

from ising_exact.numbers.precision import current_precision


def corner(Kh: arb, Kv: arb) -> arb:
    """The limit of ln Z − LM·bulk − L·surface_L − M·surface_M, and NaN if k may be 1."""
    k = _modulus(Kh, Kv)
    if not (k < 1 or k > 1):
        return arb.nan()
    q = (-_nome_exponent(k)).exp()
    if k < 1:
        return -_logarithms(q, twisted=1, plain=0) - _logarithms(q * q, twisted=0, plain=3)
    return (
        arb.const_log2()
        - _logarithms(q.sqrt(), twisted=2, plain=2)
        + _logarithms(q, twisted=1, plain=3)
        - _logarithms(q * q, twisted=0, plain=1)
    )


def estimated_terms(Kh: arb, Kv: arb, bits: int) -> float:
    """About how many terms `corner` sums. If k may be 1, the most that `bits` bits could need."""
    exponent = _nome_exponent(_modulus(Kh, Kv))
    decay = float(exponent) if exponent > 0 else pi * pi / (bits * log(2))
    return 3.5 * bits * log(2) / decay


def _modulus(Kh: arb, Kv: arb) -> arb:
    return (2 * Kh).sinh() * (2 * Kv).sinh()  # (II.8)


def _nome_exponent(k: arb) -> arb:
    """−ln q = π K'/K."""
    small = k if k < 1 else 1 / k
    return arb.pi() * ((1 - small) * (1 + small)).sqrt().agm() / small.agm()


def _logarithms(q: arb, *, twisted: int, plain: int) -> arb:
    """twisted · S(q) + plain · P(q), with each logarithm expanded and the sum over n done first."""
    if not 0 < q < 1:
        return arb.nan()
    terms = ceil(current_precision() * log(2) / -float(q.upper().log()))
    total, x = arb(0), q
    for m in range(1, terms + 1):
        below, above = 1 - x * x, 1 + x * x
        total -= x * (twisted * below / (above * above) + plain / below) / m
        x *= q
    # Each later term is at most (twisted + plain) x / (1 − x²), and x falls geometrically.
    return total + arb(0, twisted + plain) * x / ((1 - x * x) * (1 - q))
