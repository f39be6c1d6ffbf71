"""The balls in results: FLINT's own, with the manners of Python's numbers."""

import re
from decimal import ROUND_HALF_EVEN, Decimal, localcontext
from typing import Any, Self, overload

from flint import acb, arb

from ising_exact.errors import InputError
from ising_exact.numbers.digits import certified_text, supports
from ising_exact.numbers.pickling import pack, unpack
from ising_exact.numbers.precision import bits_for, working_precision

_PRECISION_AND_TYPE = re.compile(r"(?:\.(\d+))?([eEfFgGn%]?)$")
_FIGURES_OF_A_DOUBLE = 15
_SPARE_FIGURES = 5


class _Shown:
    """What real and complex balls have in common."""

    digits: int

    def __repr__(self) -> str:
        with working_precision(bits_for(self.digits) + 32):
            return self.str(self.digits)  # type: ignore[attr-defined, no-any-return]

    __str__ = __repr__

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, _memo: object) -> Self:
        return self

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """To NumPy, and so to `numpy.testing`, it is a double, unless an object is asked for."""
        import numpy as np

        if dtype is not None and np.dtype(dtype).kind == "O":
            return np.fromiter([self], object).reshape(())
        return np.array(float(self) if isinstance(self, arb) else complex(self), dtype)  # type: ignore[call-overload]

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        """Arithmetic with NumPy's numbers stays in balls. What balls lack is done in doubles."""
        import numpy as np

        def applied(dtype: type | None) -> Any:
            arrays = (np.array(x, dtype) if isinstance(x, _Shown) else x for x in inputs)
            return getattr(ufunc, method)(*arrays, **options)

        try:
            return applied(object)
        except TypeError:
            return applied(None)


class Ball(_Shown, arb):
    """A `flint.arb` that pickles, copies, formats and rounds, and shows `digits` digits.

    A format that asks for digits which the ball does not hold is an error. Arithmetic gives a
    plain `arb`, rounded to `flint.ctx.prec`.

    >>> third = Ball(arb(1) / 3, 8)
    >>> print(third, f"{third:.4f}", round(third, 2))
    [0.33333333 +/- 3.34e-9] 0.3333 0.33
    """

    def __init__(self, ball: arb, digits: int, origin: object = None) -> None:
        arb.__init__(self, ball)
        self.digits = digits
        # What the ball was computed from, if that is exact.
        self._origin = origin

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (pack(arb(self)), self.digits, self._origin)

    def __format__(self, spec: str) -> str:
        if not spec:
            return str(self)
        if self.is_zero() or not self.is_finite():
            return format(float(self), spec)
        precision, kind = _PRECISION_AND_TYPE.search(spec).groups()  # type: ignore[union-attr]
        if precision is None and not kind:
            return format(Decimal(certified_text(self, self.digits)), spec)
        leading = Decimal(certified_text(self.mid(), _FIGURES_OF_A_DOUBLE)).adjusted()
        beyond = {"e": 1, "f": leading + 1, "%": leading + 3}.get(kind.lower(), 0)
        figures = max(1, int(precision or 6) + beyond)
        if not supports(self, figures):
            raise InputError(
                f"the format {spec!r} shows {figures} digits, and not all of them are known: "
                f"show fewer, or compute with digits={figures}"
            )
        if figures <= _FIGURES_OF_A_DOUBLE and abs(leading) < 300:
            return format(float(self), spec)
        with localcontext(rounding=ROUND_HALF_EVEN):
            # Without a precision a Decimal would show all its figures, and a float shows six.
            explicit = spec if precision else f"{spec[:-1]}.6{kind}"
            return format(Decimal(certified_text(self.mid(), figures + _SPARE_FIGURES)), explicit)

    @overload
    def __round__(self, places: None = None) -> int: ...
    @overload
    def __round__(self, places: int) -> float: ...
    def __round__(self, places: int | None = None) -> int | float:
        if places is None and self.is_finite():
            return int(Decimal(f"{self:.0f}"))
        return round(float(self), places)


class ComplexBall(_Shown, acb):
    """A `flint.acb` whose parts are `Ball`s, and that pickles, copies and formats as they do."""

    def __init__(self, ball: acb, digits: int) -> None:
        acb.__init__(self, ball)
        self.digits = digits

    @property
    def real(self) -> Ball:
        return Ball(acb(self).real, self.digits)

    @property
    def imag(self) -> Ball:
        return Ball(acb(self).imag, self.digits)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (pack(acb(self)), self.digits)

    def __format__(self, spec: str) -> str:
        if not spec:
            return str(self)
        imag = format(self.imag, spec).strip()
        return f"{self.real:{spec}}{'' if imag.startswith(('+', '-')) else '+'}{imag}j"


def origin_of(value: object) -> object:
    """The exact thing that a ball in a result stands for, or None."""
    return value._origin if isinstance(value, Ball) else None


def _unpickle(packed: Any, digits: int, origin: object = None) -> Ball | ComplexBall:
    ball = unpack(packed)
    return Ball(ball, digits, origin) if isinstance(ball, arb) else ComplexBall(ball, digits)
