# mypy: allow-subclassing-any
"""The paper's quantities, each from its defining equation and from nothing else."""

from typing import Any

import sympy
from sympy import I, KroneckerDelta, log, pi, sqrt
from sympy.core.symbol import Str
from sympy.printing.precedence import PRECEDENCE

from ising_exact.verifier.language.binding import substitute
from ising_exact.verifier.language.jacobi import K, Kp, am, cn, eta, k, sn, t, tilde, u, z
from ising_exact.verifier.language.matrix_notation import CharacteristicPolynomial, Diagonal, Table
from ising_exact.verifier.language.notation import (
    Abbreviation,
    Expression,
    Named,
    Sealed,
    Term,
    brackets,
    dual,
    grouped,
    minus,
    named,
    plus,
    unfold,
)

L, M = sympy.symbols("L M", integer=True, positive=True)
i, j, m, n, mu = sympy.symbols("i j m n mu", integer=True)
every_mu = (mu, 1, M)

# (I.4), solved for the couplings.
Kh = named("Kh", r"\mathcal{K}^{\leftrightarrow}", log((1 + z) / (1 - z)) / 2)
Kv = named("Kv", r"\mathcal{K}^{\updownarrow}", log((1 + dual(t)) / (1 - dual(t))) / 2)

# (II.16) gives 1/(λζ) and ζ/λ; (I.22) gives the angles.
lam = named("lam", r"\lambda", 1 / (k * sn(u + eta) * sn(u - eta)))
zeta = named("zeta", r"\zeta", sn(u + eta) / sn(u - eta))
gamma = named("gamma", r"\gamma", log(lam))
phi = named("phi", r"\varphi", -I * log(zeta))
omega = named("omega", r"\omega", am(2 * u))  # (II.19)
theta = named("theta", r"\theta", I * am(2 * tilde(u)))  # (II.19)
chi = named("chi", r"\chi", 2 * (plus(zeta) + 1))  # (III.4)
psi = named("psi", r"\psi", theta - 2 * log(sqrt(I * z) * cn(u) / cn(eta)))  # (III.7)

# (A.1)
lam_n = named("lam_n", r"\lambda_{\mathrm{n}}", t * z)
lam_s = named("lam_s", r"\lambda_{\mathrm{s}}", 1 / (t * z))
lam_c = named("lam_c", r"\lambda_{\mathrm{c}}", t / z)
lam_d = named("lam_d", r"\lambda_{\mathrm{d}}", z / t)

# (I.7), (I.11)
one = named("one", r"\mathbf{1}", Diagonal(1, (i, 1, M)))
S = named("S", r"\mathbf{S}", Table(KroneckerDelta(i + j, M + 1), (i, 1, M), (j, 1, M)))
S_plus = named("S_plus", r"\mathbf{S}^{+}", (one + S) / 2)  # (I.14)
S_minus = named("S_minus", r"\mathbf{S}^{-}", (one - S) / 2)
C = named(
    "C",
    r"\mathbf{C}",
    Table(
        KroneckerDelta(i, j)
        * (2 + KroneckerDelta(i, 1) * dual(t) / dual(z) + KroneckerDelta(i, M) * dual(t) * dual(z))
        + KroneckerDelta(i, j + 1)
        + KroneckerDelta(i + 1, j),
        (i, 1, M),
        (j, 1, M),
    ),
)
T_plus = named(
    "T_plus",
    r"\mathbf{T}_{+}",
    -minus(t) * minus(z) / 2 * C + (plus(t) * plus(z) + minus(t) * minus(z)) * one,
)
_in_a_corner = KroneckerDelta(i, 1) + KroneckerDelta(i, M)
T_minus = named(
    "T_minus",
    r"\mathbf{T}_{-}",
    (-minus(t) * minus(z) / 2)
    * Table(
        KroneckerDelta(i + j, M) * dual(z)
        + KroneckerDelta(i + j, M + 1)
        * (-_in_a_corner / dual(t) - 2 * plus(dual(t)) * (1 - _in_a_corner))
        + KroneckerDelta(i + j, M + 2) / dual(z),
        (i, 1, M),
        (j, 1, M),
    ),
)
T = named("T", r"\mathbf{T}", T_plus + T_minus)

P_lam = CharacteristicPolynomial(r"\lambda", T)  # (C.1)
P_plus = CharacteristicPolynomial(r"\lambda_{+}", T_plus)  # (I.19a)
P_minus = CharacteristicPolynomial(r"\lambda_{-}", T_minus)  # (C.7)
P_chi = CharacteristicPolynomial(r"\chi", C)  # (III.5)


class SpinSum(Term):
    """`SpinSum(L, M, z, t)`: Σ_σ Π (1 + zσσ') t^(unsatisfied vertical bonds), from the spins."""

    def typeset(self, printer: Any) -> str:
        return "P_{L, M}" + brackets(", ".join(map(printer._print, self.args[2:])))


# (I.1), with exp(𝒦σσ') = cosh 𝒦 (1 + zσσ') on each horizontal bond.
Z = named(
    "Z", "Z", (1 - z**2) ** (-(L - 1) * M / 2) * t ** (-L * (M - 1) / 2) * SpinSum(L, M, z, t)
)


class Eigenvalue(Term):
    """λ_μ, the eigenvalues of T by increasing λ₊, (I.17)."""

    hidden = (M, z, t)

    def typeset(self, printer: Any) -> str:
        return rf"\lambda_{{{printer._print(self.args[0])}}}"

    def _sympystr(self, printer: Any) -> str:
        return f"lam[{printer._print(self.args[0])}]"


class EigenvaluePoint(Term):
    """u_μ: λ(u_μ) = λ_μ, with 0 < Re u ≤ Re K, and Im u = 0 or K', or below 0 for the soft mode."""

    hidden = (M, z, t)

    def typeset(self, printer: Any) -> str:
        return f"u_{{{printer._print(self.args[0])}}}"

    def _sympystr(self, printer: Any) -> str:
        return f"u[{printer._print(self.args[0])}]"


lam_mu, u_mu = Eigenvalue(mu), EigenvaluePoint(mu)


def at_mu(quantity: Named) -> Expression:
    """A named function of u at u_μ, such as φ_μ."""
    name, latex, _ = quantity.args
    return named(f"{name}[mu]", rf"{latex}_{{\mu}}", substitute(unfold(quantity), {u: u_mu}))


class swap(Abbreviation):
    """𝒮[f]: the two directions exchanged, (I.5) and (II.13)."""

    def meaning(self) -> Expression:
        values = {L: M, M: L, z: dual(t), t: dual(z), u: tilde(u), eta: tilde(eta)}
        return substitute(unfold(self.args[0]), values, keeps_k=True)

    def typeset(self, printer: Any) -> str:
        return rf"\mathcal{{S}}\left[{printer._print(self.args[0])}\right]"


class held(Abbreviation):
    """Its argument, kept from SymPy, so that the judges do the arithmetic round it."""

    def meaning(self) -> Expression:
        return Sealed(self.args[0])

    def typeset(self, printer: Any) -> str:
        return grouped(printer, self.args[0])

    def _sympystr(self, printer: Any) -> str:
        return str(printer.parenthesize(self.args[0], PRECEDENCE["Pow"]))


class Loop(Term):
    """`Loop(kind, f)`: ∮ f du round the u_μ alone, or round them and their partners −u_μ."""

    binds, body_at, hidden = "u", 1, (M, z, t)

    def typeset(self, printer: Any) -> str:
        contour = {"single": r"C_{\mu}", "paired": "C"}[str(self.args[0])]
        return rf"\oint_{{{contour}}} {printer._print(self.args[1])}\,\mathrm{{d}}u"

    def _sympystr(self, printer: Any) -> str:
        name = {"single": "round_eigenvalues", "paired": "round_all_zeros"}[str(self.args[0])]
        return f"{name}({printer._print(self.args[1])})"


def round_eigenvalues(integrand: object) -> Expression:
    """∮ f du, anticlockwise on small circles round the M points u_μ."""
    return Loop(Str("single"), integrand)


def round_all_zeros(integrand: object) -> Expression:
    """∮ f du round the u_μ and −u_μ, as the paper's four lines run: clockwise round (II.18)."""
    return Loop(Str("paired"), integrand)


class pole_order(Term):
    """`pole_order(f, point)`: n at an n-fold pole of f(u), and −n at an n-fold zero."""

    binds, body_at = "u", 0

    def typeset(self, printer: Any) -> str:
        function, point = map(printer._print, self.args)
        return rf"\operatorname{{pole\,order}}_{{u = {point}}}{brackets(function)}"


NAMES: dict[str, Expression] = {
    "I": I,
    "pi": pi,
    **{
        str(symbol): symbol
        for symbol in (u, eta, k, z, t, K, Kp, lam, zeta, gamma, phi, omega, theta, psi, chi)
    },
}
