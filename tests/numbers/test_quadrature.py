import signal

import pytest
from flint import arb

from ising_exact.numbers.quadrature import integral


def test_it_is_arbs_integral():
    area = integral(lambda x, _: 4 / (1 + x * x), 0, 1).real
    assert area.overlaps(arb.pi()) and area.rad() < 1e-12


@pytest.mark.parametrize(
    ("blow", "error"),
    [
        (lambda: 1 / 0, ZeroDivisionError),
        (lambda: signal.raise_signal(signal.SIGINT), KeyboardInterrupt),
    ],
)
def test_an_error_ends_it_at_once(blow, error, interruptible):
    calls = []

    def integrand(x, analytic):
        calls.append(x)
        if len(calls) == 5:
            blow()
        return x.sqrt(analytic=analytic)

    with pytest.raises(error):
        integral(integrand, 0, 1)
    assert (len(calls), signal.getsignal(signal.SIGINT)) == (5, signal.default_int_handler)
