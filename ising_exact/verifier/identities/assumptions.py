"""The moduli to which `--assume` restricts an equation."""

import operator
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from math import isqrt

from ising_exact.errors import InputError, quoted
from ising_exact.model.regime import Regime
from ising_exact.numbers.reading import exact_number, plain_text
from ising_exact.verifier.engine.sampling import Site
from ising_exact.verifier.language.domains import Domain

_MOST_CHARACTERS = 200
_WIDEST = 10**100
_SPELLINGS = {"≤": "<=", "≥": ">=", "≠": "!=", "==": "=", "**": "^", "k²": "m", "k^2": "m"}
_RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_RELATIONS |= {"=": operator.eq, "!=": operator.ne}
_MIRRORED = str.maketrans("<>", "><")
_SHARES = [Fraction(1, 3), Fraction(2, 3), Fraction(1, 10**15), 1 - Fraction(1, 10**15)]


@dataclass(frozen=True)
class Moduli:
    """The k > 0 whose square meets each condition, such as ("<", 1). By default all."""

    conditions: tuple[tuple[str, Fraction], ...] = ()
    text: str = ""

    def __contains__(self, k: Fraction) -> bool:
        return all(_RELATIONS[sign](k**2, bound) for sign, bound in self.conditions)

    @property
    def ends(self) -> tuple[Fraction, Fraction | None]:
        """The lower and the upper end of k², if it has one."""
        lower = [bound for sign, bound in self.conditions if sign[0] in ">="]
        upper = [bound for sign, bound in self.conditions if sign[0] in "<="]
        return max([Fraction(0), *lower]), min(upper, default=None)

    @property
    def regimes(self) -> set[Regime]:
        """The regimes that have such a k."""
        low, high = self.ends
        found = {Regime.CRITICAL} if Fraction(1) in self else set()
        if high is None or high > low:
            found |= {Regime.DISORDERED} if low < 1 else set()
            found |= {Regime.ORDERED, Regime.SOFT_MODE} if high is None or high > 1 else set()
        return found

    @property
    def is_whole_phases(self) -> bool:
        """Whether its regimes say all."""
        return all(bound <= 0 or bound == 1 for _, bound in self.conditions)

    def narrowed(self, domain: Domain) -> Domain:
        """`domain` without the regimes that are ruled out."""
        return replace(domain, regimes=tuple(r for r in domain.regimes if r in self.regimes))

    def sites(self, usual: list[Site]) -> list[Site]:
        """Those of the usual couplings that it admits, and more inside it and next to its ends."""
        found = usual if self.is_whole_phases else [*self._spread(), *usual]
        return [site for site in found if site.k in self]

    def _spread(self) -> Iterator[Site]:
        low, high = self.ends
        width = 3 * low + 3 if high is None else high - low
        for share in _SHARES if width else ():
            m = low + share * width
            margin = min(share, 1 - share) * width / (1 + m) ** 2
            unit = 10 ** (3 + len(str(int(1 / margin))))
            for z in (Fraction(1, 2), Fraction(4, 5)):
                # t = √(1 + s) − √s solves (II.8).
                s = m * (1 / z - z) ** 2 / 4
                t = Fraction(isqrt(int((1 + s) * unit**2)) - isqrt(int(s * unit**2)), unit)
                if 0 < t < 1:
                    yield Site(z, t, 1, 4)


def read_assumption(text: str | None) -> Moduli:
    """Reads "k<1", "0 < m < 1/2" or "k>1/2 and k<2"."""
    if text is None:
        return Moduli()
    advice = f'cannot assume {quoted(text)}: compare k or m with numbers, as in "k<1" or "1/2<k<2"'
    if not isinstance(text, str) or len(text) > _MOST_CHARACTERS:
        raise InputError(advice)
    plain, conditions, shown = text, [], []
    for old, new in _SPELLINGS.items():
        plain = plain.replace(old, new)
    for chain in re.split(r",|&&?|\band\b", plain_text(plain)):
        parts = [part.strip() for part in re.split(r"([<>!]=|[<>=])", chain)]
        if len(parts) < 3:
            raise InputError(advice)
        shown.append(" ".join(parts))
        for left, sign, right in zip(parts[::2], parts[1::2], parts[2::2], strict=False):
            if right in ("k", "m"):
                left, sign, right = right, sign.translate(_MIRRORED), left
            if left not in ("k", "m") or not re.fullmatch(r"[-+.\d][-+.\deE/]*", right):
                raise InputError(advice)
            conditions.append((sign, _bound(left, sign, right)))
    moduli = Moduli(tuple(conditions), " and ".join(shown))
    if not moduli.regimes:
        raise InputError(f"no range of moduli k > 0 has {moduli.text}")
    return moduli


def _bound(name: str, sign: str, text: str) -> Fraction:
    value = exact_number(text, f"the bound on {name}")
    if max(abs(value.numerator), value.denominator) > _WIDEST:
        raise InputError(f"the bound on {name} has more than 100 digits")
    if sign == "=" and value != 1:
        raise InputError(
            f"cannot assume {name} = {text}: give a range, or write the modulus, as in sn(u, 1/2)"
        )
    return value * abs(value) if name == "k" else value
