"""Arb's rigorous quadrature, made safe against exceptions."""

from collections.abc import Callable
from typing import Any

from flint import acb, arb

from ising_exact.runtime.interrupts import postponed_errors


def integral(
    integrand: Callable[[acb, bool], acb],
    start: acb | arb | int,
    end: acb | arb | int,
    **options: Any,
) -> acb:
    """`acb.integral`, which by itself hangs or crashes if the integrand raises or Ctrl-C strikes.

    If its second argument is true, `integrand` must give NaN where it is not analytic.
    """
    with postponed_errors() as errors:

        def guarded(point: acb, analytic: bool) -> acb:
            try:
                # After an error the result is dropped, and a constant ends the work at once.
                return acb(0) if errors else acb(integrand(point, analytic))
            except BaseException as error:
                errors.append(error)
                return acb(0)

        return acb.integral(guarded, start, end, **options)
