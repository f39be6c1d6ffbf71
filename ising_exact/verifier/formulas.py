"""The paper's formulas by number, without judging them."""

import warnings
from dataclasses import dataclass, replace

import sympy

from ising_exact.errors import InputError, quoted
from ising_exact.numbers.reading import whole_number
from ising_exact.verifier.language.claims import Claim, Source, equation_text
from ising_exact.verifier.language.notation import Defines, Eq, Expression
from ising_exact.verifier.paper import select

_WIDEST_PART = 60


class FormulaWarning(UserWarning):
    """The formula that was asked for is misprinted, or holds only with conditions."""


@dataclass(frozen=True)
class _Part:
    """One "=" of a line, with the first member of its chain on the left.

    `chain` counts the line's separate equations. `errata` and `caveats` include the earlier links'.
    """

    chain: int
    printed: Expression
    true: Expression
    errata: tuple[str, ...]
    caveats: tuple[str, ...]


def formula(number: str, part: int | None = None, *, printed: bool = False) -> sympy.Equality:
    """One of the paper's numbered equations, as a SymPy equation. Nothing is judged.

    A chain a = b = c gives a = c. A misprinted equation comes corrected. A `FormulaWarning` says
    so, and also tells of an equation that holds only with conditions.

    Args:
        number: The number in the paper, such as "III.23b".
        part: Which "=" of the line, counted from 1: a = b is part 1 of a chain, and a = c part 2.
            It is needed where a line has several equations, and the error then lists them.
        printed: Whether to return a misprinted equation as it is printed, false though it is.

    >>> formula("III.23a")
    Eq(Z, Z_1*det(H))
    >>> formula("II.10a", 2).rhs
    I*cs(2*eta)
    """
    line, claims = _line(number)
    parts = _parts(claims)
    if part is None:
        chosen = _only_equation(line, parts)
    else:
        chosen = parts[whole_number(part, f"the part of ({line})", 1, len(parts)) - 1]
    sentences = [f"({line}) is misprinted: {erratum}" for erratum in chosen.errata]
    if chosen.true != chosen.printed:
        sentences.append("This is the false form" if printed else "This is the corrected form")
    sentences += [f"({line}) is verified only in these forms: {words}" for words in chosen.caveats]
    if sentences:
        warnings.warn(". ".join(sentences), FormulaWarning, stacklevel=2)
    return chosen.printed if printed else chosen.true


def _line(number: str) -> tuple[str, list[Claim]]:
    if not isinstance(number, str) or "." not in number:
        raise InputError(f"a formula has a number such as 'III.23b', not {quoted(number)}")
    claims = [claim for claim in select(number)[0] if claim.source is Source.LINE]
    lines = list(dict.fromkeys(claim.equation for claim in claims))
    if len(lines) > 1:
        raise InputError(f"{quoted(number)} has several lines: choose from {', '.join(lines)}")
    return lines[0], claims


def _parts(claims: list[Claim]) -> list[_Part]:
    forms: dict[Expression, list[Claim]] = {}
    for claim in claims:
        forms.setdefault(claim.printed, []).append(claim)
    parts: list[_Part] = []
    for equation, judged in forms.items():
        link = _link(equation, judged, chain=parts[-1].chain + 1 if parts else 0)
        if parts and parts[-1].printed.rhs == equation.lhs and not equation.lhs.is_Number:
            link = _joined(parts[-1], link)
        if link.printed not in (earlier.printed for earlier in parts):
            parts.append(link)
    return parts


def _link(equation: Expression, judged: list[Claim], chain: int) -> _Part:
    misprints = [claim for claim in judged if claim.correction is not None]
    # The correction replaces the equation only if that holds nowhere as printed.
    true = misprints[0].correction if misprints == judged else equation
    holding = [claim for claim in judged if claim not in misprints] or judged
    # A bound on an index limits the check by sizes, and not the formula.
    forms = [replace(claim, domain=claim.domain.without_bounds()).conditions for claim in holding]
    caveats = ["; ".join(", ".join(form) for form in forms)] if all(forms) else []
    return _Part(chain, equation, true, tuple(c.erratum for c in misprints), tuple(caveats))


def _joined(before: _Part, link: _Part) -> _Part:
    return _Part(
        before.chain,
        Eq(before.printed.lhs, link.printed.rhs),
        Eq(before.true.lhs, link.true.rhs),
        before.errata + link.errata,
        tuple(dict.fromkeys(before.caveats + link.caveats)),
    )


def _only_equation(line: str, parts: list[_Part]) -> _Part:
    """The two ends of the line's one chain. Definitions beside an assertion do not count."""
    ends = list({part.chain: part for part in parts}.values())
    ends = [part for part in ends if not isinstance(part.printed, Defines)] or ends
    if len(ends) == 1:
        return ends[0]
    listed = (
        f"{index} for {_shortened(equation_text(part.printed))}"
        + (" (misprinted)" if part.errata else "")
        for index, part in enumerate(parts, 1)
    )
    raise InputError(f"({line}) has several equations: give the part, {'; '.join(listed)}")


def _shortened(text: str) -> str:
    return text if len(text) <= _WIDEST_PART else text[: _WIDEST_PART - 1] + "…"
