# mypy: allow-subclassing-any
"""The Jacobi functions of modulus k, and the symbols of the u-plane, in SymPy."""

from typing import Any

import sympy

from ising_exact.verifier.language.notation import (
    Abbreviation,
    Constant,
    Expression,
    Term,
    brackets,
)

z, t = Constant("z"), Constant("t")  # (I.4)
k = Constant("k")  # (II.8)
eta = Constant("eta")  # (II.9)
K, Kp = Constant("K"), Constant("Kp")  # (II.7)
u, v = sympy.symbols("u v")


def _applied(printer: Any, name: str, argument: Expression, exponent: str | None = None) -> str:
    operator = rf"\operatorname{{{name}}}" + (f"^{{{exponent}}}" if exponent else "")
    text = printer._print(argument)
    is_single = argument.is_Symbol or isinstance(argument, Term)
    return f"{operator} {text}" if is_single else operator + brackets(text)


class EllipticFunction(sympy.Function):
    """A function of one argument, with the modulus k left out as in the paper."""

    nargs = 1
    is_number = False

    @classmethod
    def _should_evalf(cls, argument: Expression) -> int:
        return -1

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        return _applied(printer, type(self).__name__, self.args[0], exp)


class sn(EllipticFunction):
    """sn(u, k), (II.3)."""

    def fdiff(self, argindex: int = 1) -> Expression:
        return cn(*self.args) * dn(*self.args)


class cn(EllipticFunction):
    """cn(u, k), (II.3)."""

    def fdiff(self, argindex: int = 1) -> Expression:
        return -sn(*self.args) * dn(*self.args)


class dn(EllipticFunction):
    """dn(u, k), (II.3)."""

    def fdiff(self, argindex: int = 1) -> Expression:
        return -(k**2) * sn(*self.args) * cn(*self.args)


class am(EllipticFunction):
    """The Jacobi amplitude, (II.1)."""

    def fdiff(self, argindex: int = 1) -> Expression:
        return dn(*self.args)


class arcsn(EllipticFunction):
    """The principal inverse of sn."""

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = _applied(printer, "sn", self.args[0], "(-1)")
        return f"{brackets(text)}^{{{exp}}}" if exp else text


class F(Term):
    """`F(φ, k)`, the elliptic integral of the first kind, (II.2)."""

    def typeset(self, printer: Any) -> str:
        return "F" + brackets(", ".join(map(printer._print, self.args)))


class Quotient(Abbreviation):
    """Glaisher's pq = pn/qn, (II.5). The name of the subclass gives p and q."""

    def meaning(self) -> Expression:
        (argument,) = self.args
        factor = {"s": sn(argument), "c": cn(argument), "d": dn(argument), "n": sympy.S.One}
        top, bottom = tuple(type(self).__name__)
        return factor[top] / factor[bottom]

    def _latex(self, printer: Any) -> str:
        return "{" + _applied(printer, type(self).__name__, self.args[0]) + "}"


class ns(Quotient):
    """1/sn."""


class nc(Quotient):
    """1/cn."""


class nd(Quotient):
    """1/dn."""


class sc(Quotient):
    """sn/cn."""


class sd(Quotient):
    """sn/dn."""


class cs(Quotient):
    """cn/sn."""


class cd(Quotient):
    """cn/dn."""


class ds(Quotient):
    """dn/sn."""


class dc(Quotient):
    """dn/cn."""


class ss(Quotient):
    """1."""


class cc(Quotient):
    """1."""


class dd(Quotient):
    """1."""


class nn(Quotient):
    """1."""


GLAISHER: dict[str, Any] = {
    function.__name__: function
    for function in (sn, cn, dn, ns, nc, nd, sc, sd, cs, cd, ds, dc, ss, cc, dd, nn)
}


class tilde(Abbreviation):
    """ũ = iK'/2 − u, (II.13)."""

    def meaning(self) -> Expression:
        return sympy.I * Kp / 2 - self.args[0]

    def typeset(self, printer: Any) -> str:
        accent = r"\tilde" if self.args[0].is_Symbol else r"\widetilde"
        return f"{accent}{{{printer._print(self.args[0])}}}"
