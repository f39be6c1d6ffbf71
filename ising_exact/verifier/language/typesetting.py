# mypy: allow-subclassing-any
"""LaTeX in the paper's manner. SymPy alone would print 1/(2πi) as −i/(2π), and a − b as −b + a."""

import re
from collections.abc import Sequence

import sympy
from sympy.printing.latex import LatexPrinter

from ising_exact.verifier.language.bands import with_bands
from ising_exact.verifier.language.jacobi import Quotient, u
from ising_exact.verifier.language.matrix_notation import (
    Diagonal,
    Table,
    dagger,
    det,
    pfaffian,
    transpose,
)
from ising_exact.verifier.language.notation import (
    Abbreviation,
    Expression,
    Named,
    Term,
    at,
    brackets,
    diff,
    minus,
    plus,
)
from ising_exact.verifier.language.quantities import Loop, held

_SIGNS = (sympy.Sum, sympy.Product)
_SET_APART = (Loop, diff, *_SIGNS)
# One symbol, perhaps with accents or in another face, and its subscript.
_SUBSCRIPTED = re.compile(r"\{(\{*(\\\w+\{)*\\?\w+\}*)_\{([^{}^]|\{[^{}^]*\})*\}\}")


def typeset(expression: Expression) -> str:
    """The LaTeX of an expression or an equation.

    >>> print(typeset((1 - u) / (2 * sympy.pi * sympy.I)))
    \\frac{1 - u}{2 \\pi \\mathrm{i}}
    """
    latex = _Printer({"imaginary_unit": "ri"}).doprint(with_bands(_substituted(expression)))
    # Braces round a function or its argument take away the thin space that TeX would put there.
    latex = re.sub(r"(?<=[\w})]) (?=\{\\(operatorname|det|oint))", r" \\, ", latex)
    return re.sub(r"(\\operatorname\{\w+\}(\^\{\d+\})?) (?=\{)", r"\1 \\, ", latex)


def _substituted(expression: Expression) -> Expression:
    """With each `at` carried out whose index is in plain sight, so that brackets come out right."""
    if isinstance(expression, Named) or not expression.has(at):
        return expression
    parts = [_substituted(part) for part in expression.args]
    if isinstance(expression, at):
        body, symbol, value = parts
        is_hidden = any(term.has(symbol) for term in body.atoms(Term) - body.atoms(Loop))
        if symbol.is_integer and not is_hidden:
            return body.xreplace({symbol: value})
    return expression.func(*parts)


class _Printer(LatexPrinter):
    def _as_ordered_terms(self, expr: Expression, order: object = None) -> list[Expression]:
        """Terms in u come before those in η, and a positive term leads."""
        terms = sorted(expr.as_ordered_terms(), key=lambda term: not term.has(u))
        leading = next((term for term in terms if not term.could_extract_minus_sign()), terms[0])
        terms.remove(leading)
        return [leading, *terms]

    def _print(self, expr: Expression, **options: object) -> str:
        if isinstance(expr, at):
            return self._evaluated_at(*expr.args)
        if isinstance(expr, Table | Diagonal):
            return self._over_ranges(expr)
        if isinstance(expr, transpose | dagger) and isinstance(expr.args[0], Term):
            return self._raised(
                expr.args[0], r"\top" if isinstance(expr, transpose) else r"\dagger"
            )
        if isinstance(expr, det | pfaffian) and isinstance(expr.args[0], Named | Table):
            name = r"\det" if isinstance(expr, det) else r"\operatorname{Pf}"
            return rf"{{{name} \, {self._print(expr.args[0])}}}"
        if isinstance(expr, held) and expr.args[0].is_Pow:
            return self._print(expr.args[0])
        text = str(super()._print(expr, **options))
        if isinstance(expr, plus | minus):  # a second subscript joins the first
            return re.sub(r"_\{(\\mu|\\mathrm\{\w\})\}\}_\{([+-])\}", r"_{\1,\2}}", text)
        return text

    def _raised(self, base: Expression, exponent: str) -> str:
        """A superscript stands above the subscript of a symbol, and not behind it."""
        text = self._print(base)
        stacks = _SUBSCRIPTED.fullmatch(text)
        return f"{{{text[1:-1] if stacks else text}^{{{exponent}}}}}"

    def _over_ranges(self, matrix: Expression) -> str:
        """Each index has its first value below and its last above, as on a sum."""
        entry, *ranges = matrix.args
        limits: list[str] = []
        for index, first, last, *step in ranges:
            start = [first, first + step[0]] if step else [first]
            below = f"{self._print(index)} = " + ", ".join(map(self._print, start))
            below += r", \dots" if step else ""
            below += r",\," if len(limits) < len(ranges) - 1 else ""
            limits.append(f"_{{{below}}}^{{{self._print(last)}}}")
        body = rf"\left[{self._print(entry)}\right]"
        # An unseen copy of the bracket puts the second pair of limits at the same heights.
        strut = rf"{{\vphantom{{{body}}}}}"
        name = r"\operatorname{diag}" if isinstance(matrix, Diagonal) else ""
        return f"{{{name}{body}{strut.join(limits)}}}"

    def _evaluated_at(self, body: Expression, symbol: Expression, value: Expression) -> str:
        """λ(ǔ) and a₋ₙ where that can be said, and else a bar with the substitution."""
        text, shown = self._print(body), self._print(value)
        if isinstance(body, Named) and symbol == u:
            return "{" + text + brackets(shown) + "}"
        if isinstance(body, Named) and f"_{{{symbol}}}" in text:
            return text.replace(f"_{{{symbol}}}", f"_{{{shown}}}")
        text = brackets(text) if body.is_Add else text
        sign = r"\to" if value.has(symbol) else "="
        return rf"{{\left.{text}\right|_{{{self._print(symbol)} {sign} {shown}}}}}"

    def _print_ExpBase(self, expr: Expression, exp: str | None = None) -> str:
        """exp((a − b)/2), which SymPy multiplies out."""
        terms = sympy.Add.make_args(expr.args[0])
        if len(terms) == 1 or any(term.as_coeff_Mul(rational=True)[0].q % 2 for term in terms):
            return str(super()._print_ExpBase(expr, exp))
        sign = -1 if all(term.could_extract_minus_sign() for term in terms) else 1
        doubled = brackets(self._print(2 * sign * expr.args[0]))
        lead = "-" if sign < 0 else ""
        return str(self._do_exponent(rf"e^{{{lead}\frac{{1}}{{2}} {doubled}}}", exp))

    def _print_Heaviside(self, expr: Expression, exp: object = None) -> str:
        return "H" + brackets(self._print(expr.args[0]))

    def _print_Pow(self, expr: Expression) -> str:
        base, exponent = expr.args
        if isinstance(base, Quotient) and exponent.is_Integer and exponent > 0:
            return self._print(base).replace("}", f"}}^{{{exponent}}}", 1)
        if isinstance(base, det) and exponent.is_Integer and exponent > 0:
            return self._print(base).replace(r"\det", rf"\operatorname{{det}}^{{{exponent}}}", 1)
        is_inline = (
            not base.is_commutative
            or not exponent.is_Rational
            or (exponent.is_Integer and exponent > 0)
        )
        if isinstance(base, Term) and is_inline and _SUBSCRIPTED.fullmatch(self._print(base)):
            return self._raised(base, self._print(exponent))
        if isinstance(base, _SET_APART) and exponent.is_Integer and exponent > 0:
            return f"{brackets(self._print(base))}^{{{exponent}}}"
        return str(super()._print_Pow(expr))

    def _print_Mul(self, expr: Expression) -> str:
        coefficient, factors = expr.as_coeff_mul()
        if not coefficient.is_Rational:
            return str(super()._print_Mul(expr))
        above, below, behind = [], [], []
        for factor in factors:
            if not factor.is_commutative or isinstance(factor, _SET_APART):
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
        # A sum or a product sign would reach over whatever follows it.
        tail = [
            brackets(self._print(f))
            if f.func in _SIGNS and f is not behind[-1]
            else self._factor(f)
            for f in behind
        ]
        pieces = ["-" if coefficient < 0 else "", head, *tail]
        return " ".join(filter(None, pieces))

    def _factors(self, number: int, factors: Sequence[Expression], *, alone: bool) -> str:
        """`alone` says that a bar sets the product apart, so a single sum needs no brackets."""
        if alone and number == 1 and len(factors) == 1:
            return str(self._print(factors[0]))
        ordered = sorted(factors, key=_place_in_product)
        texts = ([] if number == 1 else [str(number)]) + list(map(self._factor, ordered))
        # Two numbers side by side would read as one.
        return " ".join(
            rf"\cdot {text}" if place and text[:1].isdigit() else text
            for place, text in enumerate(texts)
        )

    def _factor(self, factor: Expression) -> str:
        text = str(self._print(factor))
        return brackets(text) if factor.is_Add else text


def _place_in_product(factor: Expression) -> tuple[object, ...]:
    """Numbers, π, i, symbols, brackets, and last the functions, which would act on the rest."""
    base = factor.base if factor.is_Pow else factor
    is_symbol = base.is_Symbol or isinstance(base, Abbreviation)
    is_function = base.is_Function or isinstance(base, Quotient | det | pfaffian)
    rank = 0 if base is sympy.pi else 1 if base is sympy.I else 4 if is_function else 3 - is_symbol
    rank = -1 if base.is_Integer and base > 0 else rank
    return rank, base.has(u) != is_function, sympy.default_sort_key(base)
