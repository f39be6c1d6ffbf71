from fractions import Fraction

import pytest
from flint import arb, arb_mat
from hypothesis import given
from hypothesis import strategies as st

from ising_exact.model.couplings import Couplings
from ising_exact.model.lattice import Lattice
from ising_exact.numbers.jets import coefficients, variable
from ising_exact.numbers.precision import to_ball, working_precision
from ising_exact.routes.open_row import angles as mode_angles
from ising_exact.routes.open_row.modes import modes
from ising_exact.routes.spectral import determinant as spectral_determinant
from ising_exact.routes.spectral import rectangle as spectral
from tests.effort import examples

strengths = st.fractions(Fraction(1, 50), 3, max_denominator=100)


def spin_transfer(L, M, couplings):
    """ln Z by the 2^M × 2^M transfer matrix, which shares nothing with the spectral form."""
    Kh, Kv = couplings.horizontal, couplings.vertical
    states = range(2**M)
    walls = [((s ^ s >> 1) % 2 ** (M - 1)).bit_count() for s in states]
    column = [(Kv * (M - 1 - 2 * count)).exp() for count in walls]
    same, flipped, vector = Kh.exp(), (-Kh).exp(), column
    for _ in range(L - 1):
        for m in range(M):
            vector = [same * vector[s] + flipped * vector[s ^ 1 << m] for s in states]
        vector = [entry * weight for entry, weight in zip(vector, column, strict=True)]
    return sum(vector).log()


def taylor(function, *arguments, Jh, Jv, bits, order=2):
    with working_precision(bits, order + 1):
        return coefficients(function(*arguments, Couplings(Jh, Jv, arb(1), order)))


def encloses(outer, inner):
    return all(a.is_finite() and a.contains(b) for a, b in zip(outer, inner, strict=True))


@examples(40)
@given(st.integers(1, 25), st.integers(1, 6), strengths, strengths, st.integers(64, 400))
def test_value_and_derivatives_are_enclosed_narrowly(L, M, Jh, Jv, bits):
    found = taylor(spectral.log_partition, Lattice(L, M), Jh=Jh, Jv=-Jv, bits=bits)
    if L * M > 1:
        assert encloses(found, taylor(spin_transfer, L, M, Jh=Jh, Jv=-Jv, bits=bits + 100))
    assert all(ball.rad() < arb(2) ** (50 - bits) for ball in found)


@examples(15)
@given(st.integers(2, 40), st.integers(2, 40), strengths, strengths)
def test_both_orientations_agree(L, M, Jh, Jv):
    along = taylor(spectral._log_partition, L, M, Jh=Jh, Jv=Jv, bits=200)
    across = taylor(spectral._log_partition, M, L, Jh=Jv, Jv=Jh, bits=400)
    assert encloses(along, across)
    assert all(ball.rad() < 1e-35 for ball in along)


@examples(30)
@given(st.integers(2, 12), strengths, strengths)
def test_positions_are_the_eigenvalues_of_the_tridiagonal_matrix(M, Jh, Jv):
    with working_precision(200):
        Kh, Kv = to_ball(Jh), to_ball(Jv)
        X = arb_mat([[int(abs(i - j) == 1) for j in range(M)] for i in range(M)])
        X[0, 0], X[M - 1, M - 1] = Kv.tanh() * (2 * Kh).exp(), Kv.tanh() * (-2 * Kh).exp()
        P = X.charpoly()
        found = modes(M, Kh, Kv)
        for mu, x in enumerate(found.positions):
            assert P(x).contains(0) and x.rad() < 1e-45
            assert found.separations[mu].overlaps(abs(P.derivative()(x)))
            assert mu == 0 or x < found.positions[mu - 1]


@pytest.mark.parametrize("error", [1e-3, 1e-8])
def test_enclosures_of_the_angles_do_not_trust_the_guesses(monkeypatch, error):
    with working_precision(100):
        A, B = arb(2), arb(2.125)
        true = mode_angles.angles(30, A, B)
        monkeypatch.setattr(
            mode_angles, "_float_roots", lambda *_: [float(phi) + error for phi in true]
        )
        widened = mode_angles.angles(30, A, B)
    assert encloses(widened, true)
    assert all(1e-25 < phi.rad() < error for phi in widened)


@examples(25)
@given(st.integers(1, 6), st.integers(8, 24), strengths, strengths, st.integers(1, 25))
def test_the_bound_covers_the_dropped_modes(ratio, M, Jh, Jv, exponent):
    """With a tolerance far above the rounding error, only the bound can cover what is dropped."""
    arguments = spectral._log_partition, ratio * M, M
    truncation = spectral_determinant._truncation
    with pytest.MonkeyPatch.context() as patch:

        def tolerating(error):
            patch.setattr(
                spectral_determinant, "_truncation", lambda x, g, _: truncation(x, g, [error] * 3)
            )

        tolerating(arb(0))
        whole = taylor(*arguments, Jh=Jh, Jv=Jv, bits=500)
        tolerating(arb(10) ** -exponent)
        assert encloses(taylor(*arguments, Jh=Jh, Jv=Jv, bits=300), whole)


@examples(25)
@given(st.integers(1, 9), st.integers(2, 13), strengths, strengths)
def test_the_interlacing_bound_holds_for_each_pair_of_modes(L, M, Jh, Jv):
    with working_precision(200):
        x, eigenvalues, factors, separations, _ = modes(M, to_ball(Jh), to_ball(Jv))
        g = [lam**L * factor for lam, factor in zip(eigenvalues, factors, strict=True)]
        least_gap = min(arb(4), *((x[mu] - x[mu + 1]).mid() for mu in range(M - 1)))
        strength = []
        for mu in range(M):
            d = spectral_determinant._distances(x[mu], [x[o] for o in range(0, M, 2) if o != mu])
            strength.append(g[mu] * d * d / separations[mu])
        for o in range(0, M, 2):
            for e in range(1, M, 2):
                a_squared = strength[e] / (strength[o] * (x[o] - x[e]) ** 2)
                assert 0 < a_squared < 32 * g[e] / (g[o] * least_gap**2)


@pytest.mark.parametrize("M", [2, 5, 6])
@pytest.mark.parametrize("offset", ["0", "1e-40", "-1e-40"])
def test_the_soft_mode_threshold_costs_no_accuracy(M, offset):
    def at_threshold(function, *arguments, bits):
        with working_precision(bits, 3):
            # M (sinh 2K cosh 2K − cosh 2K) = 1, by Newton's method
            K = arb(0.5)
            for _ in range(12):
                k = variable(K, 1)
                up, down = (2 * k).exp(), (-2 * k).exp()
                f, slope = coefficients(M * (up + down) * ((up - down) / 4 - 0.5) - 1)
                K = (K - f / slope).mid()
            assert abs(f) < 1e-80
            with working_precision(280):
                K = (K + arb(offset)).mid()
            return coefficients(function(*arguments, Couplings(1, 1, K, 2)))

    found = at_threshold(spectral._log_partition, 7, M, bits=300)
    assert encloses(found, at_threshold(spin_transfer, 7, M, bits=400))
    assert all(ball.rad() < 1e-78 for ball in found)


@pytest.mark.parametrize("bits", [2, 5, 10, 20])
def test_too_little_precision_gives_a_wide_ball_and_no_error(bits):
    couplings = {"Jh": Fraction(11, 25), "Jv": Fraction(11, 25)}
    rough = taylor(spectral.log_partition, Lattice(40, 40), bits=bits, **couplings)
    sharp = taylor(spectral.log_partition, Lattice(40, 40), bits=100, **couplings)
    assert all(a.is_nan() or a.contains(b) for a, b in zip(rough, sharp, strict=True))


def test_the_derivative_in_length_is_that_of_a_sum_of_powers():
    """For M = 2 the symmetric sector has two states, so Z(L) = c₁Λ₁^L + c₂Λ₂^L."""
    with working_precision(200, 2):
        couplings = Couplings(Fraction(3, 5), Fraction(1, 4), arb(1))
        Z1, Z2, Z3, Z4 = (spin_transfer(L, 2, couplings).exp() for L in (1, 2, 3, 4))
        trace, product = arb_mat([[Z2, -Z1], [Z3, -Z2]]).solve(arb_mat([[Z3], [Z4]])).entries()
        first, second = ((trace + sign * (trace**2 - 4 * product).sqrt()) / 2 for sign in (1, -1))
        share = (Z2 - second * Z1) / (first - second) * first**2 / Z3
        _, slope = coefficients(spectral.log_partition_in_length(Lattice(3, 2), couplings))
        assert abs(slope - share * first.log() - (1 - share) * second.log()) < 1e-45
