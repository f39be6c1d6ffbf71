"""Where the eigenvalues lie. The exact judge takes this for granted when it reads a sign at a u_μ.

So whatever it proves in that way rests on the proofs of these statements.
"""

from sympy import sqrt

from ising_exact.verifier.language.domains import Domain
from ising_exact.verifier.language.jacobi import t, z
from ising_exact.verifier.language.notation import Eq, Expression, dual, minus, named, plus
from ising_exact.verifier.language.quantities import M, every_mu, held, lam_mu, mu

# (III.4) at λ_μ, where it is exactly real.
real_chi = named(
    "chi[mu]", r"\chi_{\mu}", 2 + 2 * (plus(t) * plus(z) - plus(lam_mu)) / (minus(t) * minus(z))
)


def _modulus(value: Expression) -> Expression:
    return sqrt(held(value**2))


# M (sinh 2Kv cosh 2Kh − cosh 2Kv) − 1, by whose sign the regime of the soft mode is defined.
_excess = M * (-minus(t) * plus(dual(z)) - plus(t)) - 1
_beyond_the_band = (real_chi - 4) * _excess * (1 - dual(t) ** 2)

# Each with its domain, and its meaning.
LOCATION = (
    (
        Eq(_modulus(minus(lam_mu)), (-1) ** (mu - 1) * minus(lam_mu)),
        Domain(ranges=(every_mu,)),
        "λ_μ > 1 exactly for odd μ",
    ),
    (Eq(_modulus(real_chi), real_chi), Domain(ranges=(every_mu,)), "no χ_μ is negative"),
    (
        Eq(_modulus(4 - real_chi), 4 - real_chi),
        Domain(ranges=((mu, 2, M),), ranges_as_printed=True),
        "φ_μ is real for μ > 1",
    ),
    (
        Eq(_modulus(_beyond_the_band), _beyond_the_band),
        Domain(ranges=((mu, 1, 1),), ranges_as_printed=True),
        "φ₁ is imaginary exactly in the regime of the soft mode",
    ),
)
