from flint import arb

from ising_exact.numbers.jets import coefficients, reciprocal, sinh_cosh, variable
from ising_exact.numbers.precision import working_precision


def test_sinh_and_cosh_keep_their_relative_accuracy_at_small_arguments():
    with working_precision(100, 3):
        x = arb("1e-40")
        sinh, cosh = map(coefficients, sinh_cosh(3 * variable(x, 2)))
        s, c = (3 * x).sinh_cosh()
        for found, expected in zip(
            sinh + cosh, [s, 3 * c, 4.5 * s, c, 3 * s, 4.5 * c], strict=True
        ):
            assert found.overlaps(expected) and found.rel_accuracy_bits() > 90


def test_the_reciprocal_of_a_possible_zero_claims_no_coefficient():
    with working_precision(100, 3):
        inverse = reciprocal(variable(arb(0, 1e-9), 2))
    assert [term.is_nan() for term in coefficients(inverse)] == [True] * 3
