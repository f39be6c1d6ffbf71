# %% [markdown]
# # 4. Proving identities
#
# Hucht's paper has 170 numbered lines, most of them identities between elliptic functions. How can
# a program *prove* such a line, and not merely find it plausible? We do one proof by hand, watch
# the verifier find a misprint, and then try formulas of our own.

# %%
import warnings

import sympy as sp

from ising_exact import check
from ising_exact.verifier import (
    Claim,
    Domain,
    Eq,
    FormulaWarning,
    Region,
    cn,
    dn,
    eta,
    formula,
    judge,
    k,
    lam,
    sn,
    u,
    verify,
    zeta,
)

# %% [markdown]
# ## A proof
#
# The eigenvalue is $\lambda = 1/(k \operatorname{sn}(u + \eta) \operatorname{sn}(u - \eta))$ by
# (II.17). The line (A.16a) asserts that it depends on the doubled arguments alone:

# %%
claim = Claim("A.16a", Eq(lam, -k * (cn(2 * u) + cn(2 * eta)) / (dn(2 * u) - dn(2 * eta))))
claim

# %% [markdown]
# Write $s, c, d$ for sn, cn, dn at $u$, and $S, C, D$ for the same at $\eta$. By the addition
# theorems (DLMF 22.8),
#
# $$\operatorname{sn}(u + \eta) = \frac{sCD + Scd}{1 - k^2 s^2 S^2}, \quad
#   \operatorname{cn}(u + \eta) = \frac{cC - sdSD}{1 - k^2 s^2 S^2}, \quad
#   \operatorname{dn}(u + \eta) = \frac{dD - k^2 scSC}{1 - k^2 s^2 S^2},$$
#
# each side becomes a rational function of these six letters and $k$. No analysis is left.

# %%
s, c, d, S, C, D, modulus = sp.symbols("s c d S C D k")


def add(first, second):
    """(sn, cn, dn) at the sum of two points."""
    (s, c, d), (S, C, D) = first, second
    sums = s * C * D + S * c * d, c * C - s * d * S * D, d * D - modulus**2 * s * c * S * C
    return [value / (1 - (modulus * s * S) ** 2) for value in sums]


at_u, at_eta, at_minus_eta = (s, c, d), (S, C, D), (-S, C, D)
_, cn_2u, dn_2u = add(at_u, at_u)
_, cn_2eta, dn_2eta = add(at_eta, at_eta)
left = 1 / (modulus * add(at_u, at_eta)[0] * add(at_u, at_minus_eta)[0])
right = -modulus * (cn_2u + cn_2eta) / (dn_2u - dn_2eta)

numerator, denominator = (sp.expand(part) for part in sp.fraction(sp.together(left - right)))
print(f"The numerator of left − right has {len(numerator.args)} terms.")

# %% [markdown]
# That polynomial is not zero, because the letters are not independent: $c^2 = 1 - s^2$ and
# $d^2 = 1 - k^2 s^2$ by (II.4), and likewise at $\eta$. Use these four relations until $c, d, C, D$
# occur at most to the first power. The remainder is unique, and no further relation ties the
# letters together. So the identity holds for all $u$, $\eta$ and $k$ *exactly when* the remainder
# vanishes. This is a decision procedure: it never has to guess.

# %%
relations = [c**2 + s**2 - 1, d**2 + (modulus * s) ** 2 - 1]
relations += [C**2 + S**2 - 1, D**2 + (modulus * S) ** 2 - 1]


def remainder(polynomial):
    return sp.reduced(polynomial, relations, c, d, C, D, s, S, modulus)[1]


assert remainder(numerator) == 0
assert remainder(denominator) != 0  # or we would have proved 0/0
assert remainder(sp.fraction(sp.together(left + right))[0]) != 0  # the wrong sign is noticed

# %% [markdown]
# The judge `exact` does this in FLINT's polynomials. Two numerical judges, which share no
# arithmetic with it or with each other, guard against a bug in it: `ball` compares rigorous
# enclosures at sample points, and `contour` compares the principal parts of the two sides at every
# pole of the period cell, as Liouville's theorem asks.

# %%
(result,) = judge([claim])
assert result.verdict == "proved"
for work in result.checks:
    print(f"{work.method:>8}: {work.outcome}, {work.detail}")

# %% [markdown]
# ## A misprint
#
# Every line of the paper is recorded as it is printed. `formula` fetches one by its number, and
# lets no misprint pass in silence. Here we ask for the last equation of (A.20) as it stands:

# %%
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    printed = Claim("A.20", formula("A.20", 3, printed=True))
assert [warning.category for warning in caught] == [FormulaWarning]
printed

# %%
result = check(printed)
assert result.verdict == "refuted"
result

# %% [markdown]
# The two values come from enclosures that do not overlap, so one point settles the matter. What
# should the line say? From $\chi = 2 + 2\cos\varphi$ and (A.19a),
# $\partial\varphi/\partial u = -2\sin\varphi/\sin\omega$, we get
#
# $$\frac{\partial\chi}{\partial u} = \frac{4\sin^2\varphi}{\sin\omega}
#   = \frac{4 - (\chi - 2)^2}{\sin\omega} = \frac{4\chi - \chi^2}{\sin\omega} .$$
#
# Each step is one call:

# %%
steps = [
    "diff(phi, u) == -2 sin(phi) / sin(omega)",
    "diff(chi, u) == 4 sin(phi)^2 / sin(omega)",
    "diff(chi, u) == (4 chi - chi^2) / sin(omega)",
]
assert [check(step).verdict for step in steps] == ["proved"] * 3

# %% [markdown]
# The project's record keeps both forms. Its verdict is `misprint` only if the printed form is
# refuted *and* the correction holds. [The errata](../docs/errata.md) list all such lines.

# %%
(misprint,) = verify("A.20", workers=1).misprints
assert check(misprint.claim.correction).verdict == "proved"
print(misprint.claim.erratum)

# %% [markdown]
# ## A formula of your own
#
# The paper has no second derivative of $\gamma = \log\lambda$. Differentiating (A.19b),
# $\partial\gamma/\partial u = 2 t_- \sin\varphi$, and using (A.19a) and the dispersion relation
# (I.23) suggests a closed equation for $\gamma$:
#
# $$\frac{\partial^2\gamma}{\partial u^2}
#   = \frac{4}{z_-^2} \, (t_+ z_+ - \cosh\gamma) \sinh\gamma .$$

# %%
mine = "diff(γ, u, 2) = 4/z₋² * (t₊ z₊ − cosh(γ)) sinh(γ)"
assert check(mine).verdict == "proved"
check(mine)

# %% [markdown]
# A test in floating point would accept the next formula, too.

# %%
result = check(mine + " + 1e-100")
assert result.verdict == "refuted"
result

# %% [markdown]
# ## Roots
#
# Roots and logarithms are principal, and jump across their cuts. An identity with roots may hold in
# one phase, or on one side of a cut, or everywhere but on a speck of the $u$-plane. `check` does
# not wait for a random point to land there. Every cut ends at a zero or a pole of its radicand, so
# it finds those by Newton's method, and looks on both banks.

# %%
for text in ("sqrt((1 - k)^2) == 1 - k", "sqrt((lam + 1e6)^2) == lam + 1e6"):
    result = check(text)
    assert result.verdict == "refuted"
    print(text, result, sep="\n", end="\n\n")

# %% [markdown]
# The first fails in the ordered phase, the second only right beside a pole of $\lambda$. The
# paper's own (II.16) is of this kind. It is false on the whole cell, and true on a quadrant. A
# `Claim` carries such a domain.

# %%
root = Eq(1 / sp.sqrt(lam * zeta), sp.sqrt(k) * sn(u - eta))
assert check(root).verdict == "refuted"
result = check(Claim("II.16", root, Domain(region=Region.QUADRANT)))
assert result.verdict == "proved"
result

# %% [markdown]
# That says less than the printed line, and the quadrant holds none of the points $u_\mu$ at which
# the paper uses it. So the record judges such a line at the $u_\mu$ too, and each verdict carries
# its *conditions*. (A.14b) keeps its printed sign at only half of the eigenvalues:

# %%
found = verify("A.14b", workers=1)
assert "at the u_μ, odd μ" in found.conditions["A.14b"]
print(*found.claims, sep="\n")

# %% [markdown]
# Finally, some true formulas lie beyond the exact judge. This one depends on the phases of
# $\lambda$ and $\zeta$ never adding up to more than $\pi$, which is not a matter of algebra. The
# search finds nothing against it, and the verdict says no more than that.

# %%
result = check("log(lam*zeta) == gamma + I*phi")
assert result.verdict == "checked"
print(result.verdict)
