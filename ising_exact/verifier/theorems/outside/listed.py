"""The list of outside theorems. A proof can use no other.

Each has forms, which are functions. A form's annotations give the kinds of its arguments, and its
docstring states it in full: the report shows both. Kaufman's theorem restates a line of the paper.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Concatenate, NamedTuple, ParamSpec

import sympy

from ising_exact.model.regime import Regime
from ising_exact.verifier.language.domains import Domain
from ising_exact.verifier.language.notation import Expression
from ising_exact.verifier.theorems.algebra.integers import IndexCase, NotProved
from ising_exact.verifier.theorems.algebra.terms import Statement, free, opened
from ising_exact.verifier.theorems.outside.arguments import in_words, require_sort, sorted_arguments
from ising_exact.verifier.theorems.records import CodedForm, OutsideTheorem

Arguments = ParamSpec("Arguments")

_TEXTBOOK = "any textbook of linear algebra"


def _proved_in_coq(name: str, statement: str, *, formal: str, restates: str = "") -> OutsideTheorem:
    return OutsideTheorem(name, statement, f"the Coq theorem {formal}", (), restates, formal)


INDUCTION = _proved_in_coq(
    "induction",
    "Two sequences that start alike and obey one recurrence are equal. So AX = XB gives AⁿX = XBⁿ.",
    formal="induction",
)
PRODUCTS = OutsideTheorem(
    "finite products",
    "A product may be taken factor by factor. Its argument is the sum of theirs, and it is 0 if "
    "one of them is.",
    "elementary",
)
POLYNOMIALS = _proved_in_coq(
    "roots of polynomials",
    "det(x − A) is a monic polynomial whose degree is the size of A. A monic polynomial of degree "
    "n has at most n roots, and n distinct roots determine it.",
    formal="roots_of_polynomials",
)
DETERMINANTS = _proved_in_coq(
    "rules for determinants",
    "The determinant is multiplicative, alternating and linear in each row, and is unchanged by "
    "transposition. For square matrices, AB = 1 gives BA = 1.",
    formal="rules_for_determinants",
)
CONTINUANT = _proved_in_coq(
    "continuants",
    "The leading minors of a tridiagonal matrix obey a recurrence of three terms.",
    formal="continuants",
)
SPECTRAL_MAPPING = _proved_in_coq(
    "spectral mapping",
    "For a Laurent polynomial f, the eigenvalues of f(A) are the values of f at those of A.",
    formal="spectral_mapping",
)
JACOBI_MATRICES = OutsideTheorem(
    "Jacobi matrices",
    "A real tridiagonal matrix with ones beside its diagonal has simple eigenvalues x and "
    "orthogonal eigenvectors y, with |y|² = y_first y_last P'(x) (Christoffel and Darboux). So "
    "y_first y_last alternates in sign.",
    "Parlett 1980, chapter 7",
)
WEYL = OutsideTheorem(
    "Weyl's inequalities",
    "No eigenvalue of a real matrix BᵀB is negative, and at most one of BᵀB − bbᵀ, for a column b.",
    _TEXTBOOK,
)
LAGRANGE = _proved_in_coq(
    "Lagrange interpolation",
    "Over the n simple roots x of a monic P, Σ f(x)/P'(x) is the coefficient of xⁿ⁻¹ in f, for any "
    "polynomial f of degree below n.",
    formal="lagrange_interpolation",
)
COMPLEMENTARY_MINORS = _proved_in_coq(
    "complementary minors",
    "A principal minor of A⁻¹ is the complementary minor of A, divided by det A.",
    formal="complementary_minors",
)
GRAM = OutsideTheorem(
    "Gram determinants",
    "The Gram determinant of monic polynomials of degrees 0, 1, … is that of the powers. That of "
    "real vectors under a positive semi-definite form is not negative.",
    _TEXTBOOK,
)
SKEW_TOEPLITZ = OutsideTheorem(
    "skew Toeplitz Pfaffians",
    "For any weights w and angles φ, the Pfaffian of Σ w sin((j − i)φ)/sin φ, of size 2n, is the "
    "determinant of Σ w (2 + 2 cos φ)^(i+j), of size n.",
    "Basor and Ehrhardt 2002",
)
RESIDUES = OutsideTheorem(
    "residue theorem",
    "The integral of a meromorphic function round its poles is 2πi times the sum of its residues. "
    "Those of an elliptic function add up to 0. Orders of poles add in a product, and a sum has "
    "the higher of two different orders.",
    "Cauchy's theorem",
)
FIRST_KIND = OutsideTheorem(
    "the integral of the first kind",
    "For k < 1 and real w, F(am w + 2πn, k) = w + 4nK.",
    "DLMF, chapters 19 and 22",
)
KAUFMAN = _proved_in_coq(
    "Kaufman's theorem",
    "The spin transfer matrices of a row represent rotations of 2M Majorana operators, and the "
    "square of a product of them between free ends is a determinant of size M.",
    formal="I_13",
    restates="I.13",
)


class Instance(NamedTuple):
    """One case of a theorem.

    Its arguments must have values for all indices in `ranges`. Each of `regular` is
    (f, x, value, ranges), where f must be meromorphic in x and finite at the value. `judged`
    are hypotheses at the u_μ for the exact judge. The conclusions hold in `regimes`.
    """

    hypotheses: Sequence[Statement]
    conclusions: Sequence[Statement]
    ranges: Sequence[Expression] = ()
    regular: Sequence[tuple[Expression, Expression, Expression, Sequence[Expression]]] = ()
    judged: Sequence[tuple[Expression, Domain]] = ()
    regimes: frozenset[Regime] = frozenset(Regime)


@dataclass(frozen=True, eq=False)
class Use:
    """A theorem as a proof cites it. The checker makes the instance, and checks its hypotheses."""

    function: Callable[..., Instance]
    arguments: tuple[Any, ...]


FORMS: dict[Callable[..., Instance], OutsideTheorem] = {}


def form_of(
    theorem: OutsideTheorem,
) -> Callable[[Callable[Concatenate[IndexCase, Arguments], Instance]], Callable[Arguments, Use]]:
    """Lists a function as one form of a theorem. Proofs call it without the case."""

    def listed(
        function: Callable[Concatenate[IndexCase, Arguments], Instance],
    ) -> Callable[Arguments, Use]:
        FORMS[function] = theorem

        def use(*arguments: Arguments.args, **by_name: Arguments.kwargs) -> Use:
            if by_name:
                raise TypeError("a theorem takes its arguments in order, and not by name")
            return Use(function, _with_integers(arguments))

        return use

    return listed


def _with_integers(value: Any) -> Any:
    if type(value) is tuple:
        return tuple(map(_with_integers, value))
    return sympy.Integer(value) if type(value) is int else value


def instance_of(use: Use, case: IndexCase) -> Instance:
    """Raises `NotProved` if the theorem is not listed, or does not fit its arguments."""
    if use.function not in FORMS or not use.function.__module__.startswith(f"{__package__}."):
        raise NotProved("it cites a theorem that is not on the list")
    for sort, argument in sorted_arguments(use.function, use.arguments):
        require_sort(sort, argument, case)
    return use.function(case, *use.arguments)


def as_coded(forms: Iterable[Callable[..., Instance]]) -> tuple[OutsideTheorem, ...]:
    """The theorems of these forms, each with those of its forms written out."""
    found: dict[OutsideTheorem, list[CodedForm]] = {}
    for form in sorted(set(forms), key=list(FORMS).index):
        coded = CodedForm(form.__name__, in_words(form), " ".join(str(form.__doc__).split()))
        found.setdefault(FORMS[form], []).append(coded)
    theorems = (replace(theorem, forms=tuple(coded)) for theorem, coded in found.items())
    return tuple(sorted(theorems, key=lambda theorem: theorem.name.lower()))


def require(condition: object, reason: str) -> None:
    """A hypothesis that is no equation."""
    if not condition:
        raise NotProved(reason)


def require_free_of(variable: Expression, *expressions: Expression) -> None:
    """The hypothesis that these do not depend on a variable."""
    for expression in expressions:
        require(variable not in free(opened(expression)), f"{expression} depends on {variable}")
