"""The paper's claims in order, and the choice of some of them by number."""

import re
from collections.abc import Iterable
from functools import cache
from importlib import import_module

from ising_exact.errors import InputError, quoted, unknown_name
from ising_exact.verifier.language.claims import Claim

SECTIONS = {
    "I": "Introduction",
    "II": "Elliptic parametrization",
    "III": "Results",
    "A": "Elliptic identities",
    "B": "A block Hankel matrix identity",
    "C": "More characteristic polynomials",
    "D": "Product identities",
}
ROUTES = "routes"

_MODULES = (
    "section_1",
    "section_2",
    "section_3_spectrum",
    "section_3_hankel",
    "section_3_contours",
    "section_4",
    "extensions",
    "appendix_a",
    "appendix_b",
    "appendix_c",
    "appendix_d",
)


def section_of(equation: str) -> str:
    """ "III" for "III.24a"."""
    return equation.partition(".")[0]


@cache
def paper_claims() -> tuple[Claim, ...]:
    """All records of `ising_exact.proofs`, by number."""
    modules = (import_module(f"ising_exact.proofs.{name}") for name in _MODULES)
    return tuple(sorted((claim for module in modules for claim in module.CLAIMS), key=_position))


def _position(claim: Claim) -> tuple[int, int, str]:
    section, number, letter = re.findall(r"(\w+)\.(\d+)(\w?)", claim.equation)[0]
    return list(SECTIONS).index(section), int(number), letter


def select(only: str | Iterable[str] | None) -> tuple[list[Claim], bool]:
    """The claims that `only` names, and whether it names the routes. "A.16" has A.16a to c."""
    claims = paper_claims()
    if only is None:
        return list(claims), True
    items = [only] if isinstance(only, str) or not isinstance(only, Iterable) else list(only)
    if not all(isinstance(item, str) for item in items):
        raise InputError(f"only takes names such as 'A' or 'III.27', not {quoted(only)}")
    names = [name.strip("()") for item in items for name in re.split(r"[\s,]+", item) if name]
    if not names:
        raise InputError(
            "--only is empty: name a section such as A, an equation such as III.27, or routes"
        )
    known = {name.lower() for claim in claims for name in _names_of(claim)} | {ROUTES}
    for name in names:
        if name.lower() not in known:
            raise _unknown(name)
    wanted = {name.lower() for name in names}
    chosen = [claim for claim in claims if wanted & {name.lower() for name in _names_of(claim)}]
    return chosen, ROUTES in wanted


def _names_of(claim: Claim) -> tuple[str, ...]:
    return section_of(claim.equation), claim.equation.rstrip("abcdef"), claim.equation


def _unknown(name: str) -> InputError:
    section = section_of(name).upper()
    if section == "IV":
        return InputError("Section IV has no numbered lines: its claims stand under III.31c")
    if section not in SECTIONS:
        return unknown_name("section", name, [*SECTIONS, ROUTES])
    numbers = [claim.equation for claim in paper_claims() if section_of(claim.equation) == section]
    return InputError(
        f"there is no equation {quoted(name)}: choose from {numbers[0]} to {numbers[-1]}"
    )
