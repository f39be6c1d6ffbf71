# mypy: allow-subclassing-any
"""LaTeX in the paper's manner. SymPy alone would print 1/(2πi) as −i/(2π), and a − b as −b + a."""

from collections.abc import Sequence

import sympy
from sympy.printing.latex import LatexPrinter

from ising_exact.verifier.jacobi import Quotient, u
from ising_exact.verifier.notation import Abbreviation, Expression, brackets, diff
from ising_exact.verifier.quantities import Loop


def typeset(expression: Expression) -> str:
    """The LaTeX of an expression or an equation.

    >>> print(typeset((1 - u) / (2 * sympy.pi * sympy.I)))
    \\frac{1 - u}{2 \\pi \\mathrm{i}}
    """
    return str(_Printer({"imaginary_unit": "ri"}).doprint(expression))


class _Printer(LatexPrinter):
    def _as_ordered_terms(self, expr: Expression, order: object = None) -> list[Expression]:
        """Terms in u come before those in η, and a positive term leads."""
        terms = sorted(expr.as_ordered_terms(), key=lambda term: not _depends_on_u(term))
        leading = next((term for term in terms if not term.could_extract_minus_sign()), terms[0])
        terms.remove(leading)
        return [leading, *terms]

    def _print_Mul(self, expr: Expression) -> str:
        coefficient, factors = expr.as_coeff_mul()
        if not coefficient.is_Rational:
            return str(super()._print_Mul(expr))
        above, below, behind = [], [], []
        for factor in factors:
            if not factor.is_commutative or isinstance(factor, Loop | diff):
                behind.append(factor)
            elif factor.is_Pow and factor.exp.is_Rational and factor.exp < 0:
                below.append(sympy.Pow(factor.base, -factor.exp))
            else:
                above.append(factor)
        is_fraction = bool(below) or coefficient.q > 1
        if sympy.I in above and is_fraction and (coefficient < 0 or sympy.pi in below):
            above.remove(sympy.I)
            below.append(sympy.I)
            coefficient = -coefficient
        head = self._factors(abs(coefficient.p), above, alone=is_fraction)
        if is_fraction:
            head = rf"\frac{{{head or 1}}}{{{self._factors(coefficient.q, below, alone=True)}}}"
        pieces = ["-" * bool(coefficient < 0), head, *map(self._factor, behind)]
        return " ".join(filter(None, pieces))

    def _factors(self, number: int, factors: Sequence[Expression], *, alone: bool) -> str:
        """`alone` says that a bar sets the product apart, so a single sum needs no brackets."""
        if alone and number == 1 and len(factors) == 1:
            return str(self._print(factors[0]))
        ordered = sorted(factors, key=_place_in_product)
        return " ".join([str(number)] * (number != 1) + list(map(self._factor, ordered)))

    def _factor(self, factor: Expression) -> str:
        text = str(self._print(factor))
        return brackets(text) if self._needs_mul_brackets(factor) else text


def _depends_on_u(expression: Expression) -> bool:
    return bool(expression.has(u))


def _place_in_product(factor: Expression) -> tuple[object, ...]:
    """π, i, symbols, brackets, and last the functions, which would seem to act on what follows."""
    base = factor.base if factor.is_Pow else factor
    is_symbol = base.is_Symbol or isinstance(base, Abbreviation)
    is_function = base.is_Function or isinstance(base, Quotient)
    rank = 0 if base is sympy.pi else 1 if base is sympy.I else 4 if is_function else 3 - is_symbol
    in_u = _depends_on_u(base)
    return rank, in_u != is_function, sympy.default_sort_key(base)
