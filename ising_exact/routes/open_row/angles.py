"""Enclosures of the angles φ_μ, the roots of the paper's M φ = ω, for μ = 2 … M.

They solve F(φ) = M φ + δ(φ) − μπ = 0, where cot δ = (A cos φ − B)/sin φ and 0 < δ < π, with
A = cosh 2K_v and B = sinh 2K_v cosh 2K_h. The root μ = 1, which turns imaginary at the soft-mode
threshold, is never sought. The bounds are argued in docs/methods/certification.md.
"""

from collections.abc import Sequence
from math import atan2, cos, pi, sin

from flint import arb, arb_series

from ising_exact.numbers.jets import Jet, coefficients, value
from ising_exact.numbers.precision import current_precision, working_precision

# What one Newton step makes of a double. The final enclosure does not rely on it.
_BITS_AFTER_ONE_STEP = 108
_MOST_FLOAT_STEPS = 12


def angles(M: int, A: Jet, B: Jet, numbers: Sequence[int] | None = None) -> list[Jet]:
    """φ_2 … φ_M, or those with the given `numbers` μ, with as many derivatives as `A` and `B`."""
    A0, B0 = value(A), value(B)
    numbers = range(2, M + 1) if numbers is None else numbers
    guesses = [arb(phi) for phi in _float_roots(M, A0, B0, numbers)]
    half_turn = arb.pi()
    targets = [half_turn * (2 * mu - 1) / 2 for mu in numbers]  # as δ = π/2 − arctan(cot δ)
    cancelled = 2 * M.bit_length() if A0 > 16 else 0  # in A cos φ − B, if that is far below A
    for bits in _newton_precisions(current_precision()):
        with working_precision(bits + cancelled):
            guesses = _newton_step(M, +A0, +B0, guesses, targets)
    roots = _enclose(M, A0, B0, guesses, targets)
    return [phi if isinstance(A, arb) else _with_derivatives(M, A, B, phi) for phi in roots]


def _float_roots(M: int, A: arb, B: arb, numbers: Sequence[int]) -> list[float]:
    scale = A.max(B)  # so that nothing overflows
    one, a, excess = float(1 / scale), float(A / scale), float((A - B) / scale)
    roots = []
    shift = pi / 2
    for mu in numbers:
        phi = (mu * pi - shift) / M
        for _ in range(_MOST_FLOAT_STEPS):
            s = sin(phi)
            u = excess - 2 * a * sin(phi / 2) ** 2
            slope = M + one * (a * s * s + u * cos(phi)) / (u * u + (one * s) ** 2)
            shift = atan2(one * s, u)
            step = (M * phi - mu * pi + shift) / slope
            phi -= step
            if abs(step) < 1e-9 / M + 1e-15 * phi:
                break
        roots.append(phi)
    return roots


def _newton_precisions(bits: int) -> list[int]:
    """The rising precisions of the plain Newton steps that come before the last, rigorous one."""
    if bits <= _BITS_AFTER_ONE_STEP:
        return []
    half = (bits + 1) // 2
    return [*_newton_precisions(half), half + 16]


def _newton_step(M: int, A: arb, B: arb, guesses: list[arb], targets: list[arb]) -> list[arb]:
    width, improved = arb(M), []
    for phi, target in zip(guesses, targets, strict=True):
        s, c = phi.sin_cos()
        miss = width * phi - target - ((A * c - B) / s).atan()
        improved.append((phi - miss / _slope(width, A, B, s, c)).mid())
    return improved


def _enclose(M: int, A: arb, B: arb, guesses: list[arb], targets: list[arb]) -> list[arb]:
    """A ball round each root, by one interval Newton step from exact guesses."""
    half_turn, width = arb.pi(), arb(M)
    lowest = 2 / width
    if not all(lowest < phi < half_turn for phi in guesses):
        return [arb.nan()] * len(guesses)
    reach = arb(0, 4) / (3 * M)  # F' ≥ 3M/4 between 2/M and π
    enclosures = []
    for phi, target in zip(guesses, targets, strict=True):
        s, c = phi.sin_cos()
        miss = width * phi - target - ((A * c - B) / s).atan()
        # The root lies within `distance` of φ, and sin and cos move no faster than their angle.
        distance = miss * reach
        slope = _slope(width, A, B, s + distance, c + distance)
        enclosures.append(phi - miss / slope)
    return enclosures


def _slope(M: arb, A: arb, B: arb, s: arb, c: arb) -> arb:
    """F' at the angle with sine s and cosine c."""
    u = A * c - B
    return M + (A - B * c) / (s * s + u * u)


def _with_derivatives(M: int, A: Jet, B: Jet, phi: arb) -> Jet:
    """Implicit differentiation: each Taylor coefficient of F(φ(ε), ε) must vanish."""
    length = len(coefficients(A))
    slope = _slope(arb(M), value(A), value(B), *phi.sin_cos())
    angle = arb_series([phi], prec=length)
    for k in range(1, length):
        s, c = angle.sin_cos()
        angle[k] = coefficients(((A * c - B) / s).atan())[k] / slope
    return angle
