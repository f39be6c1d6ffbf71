"""Where a claim is asserted: in which regimes, for which u, and at which sizes."""

from dataclasses import dataclass, replace
from enum import Enum

import sympy

from ising_exact.errors import InputError, quoted
from ising_exact.model.regime import Regime
from ising_exact.verifier.language.notation import as_expression


class Region(Enum):
    """A set of values of u."""

    CELL = "all u"
    QUADRANT = "0 < Re u < Re K, 0 < Im u < K'/2"
    SWAPPED_QUADRANT = "−Re K < Re u < 0, 0 < Im u < K'/2"


@dataclass(frozen=True, kw_only=True)
class Domain:
    """By default: all couplings 0 < z, t < 1, all u, every L and every even M.

    Whatever it leaves out of that shows among the `conditions` of a claim.

    Args:
        regimes: The ranges of temperature.
        region: The values of u.
        ranges: Each free index, as `(n, first, last)` or `(n, first, last, step)`.
        ranges_as_printed: Whether the paper states these ranges, so that they weaken nothing.
        odd_M: Whether M is odd, and not even.
        even_L: Whether odd L is left out.
        largest_M: Where the exact judge stops going size by size, as larger M costs too much.
    """

    regimes: tuple[Regime, ...] = tuple(Regime)
    region: Region = Region.CELL
    ranges: tuple[sympy.Tuple, ...] = ()
    ranges_as_printed: bool = False
    odd_M: bool = False
    even_L: bool = False
    largest_M: int = 9

    def __post_init__(self) -> None:
        try:
            object.__setattr__(self, "regimes", tuple(map(Regime, self.regimes)))
            object.__setattr__(self, "region", Region(self.region))
        except (TypeError, ValueError):
            raise InputError("a domain takes a tuple of Regime members and one Region") from None
        object.__setattr__(self, "ranges", tuple(map(as_expression, self.ranges)))
        for limits in self.ranges:
            if len(limits.args) not in (3, 4) or not limits.args[0].is_integer:
                raise InputError(f"a range is (integer symbol, first, last), not {quoted(limits)}")

    def without_bounds(self) -> "Domain":
        """What a proof for all sizes covers: an index that runs up to a number runs on for ever."""
        ranges = (
            (index, first, sympy.oo if last.is_Integer and index.name != "mu" else last, *step)
            for index, first, last, *step in self.ranges
        )
        return replace(self, ranges=tuple(ranges))

    def in_words(self, variables: frozenset[str]) -> str:
        """The domain of a claim in which these variables are free."""
        if set(self.regimes) == set(Regime):
            parts = ["all couplings"]
        else:
            parts = ["regimes: " + (", ".join(regime.value for regime in self.regimes) or "none")]
        if "u" in variables:
            parts.append(self.region.value)
        if "L" in variables:
            parts.append("even L" if self.even_L else "L ≥ 1")
        if "M" in variables:
            parts.append("odd M ≥ 3" if self.odd_M else "even M")
        for index, first, last, *step in self.ranges:
            values = f"{index} ≥ {first}" if last == sympy.oo else f"{index} = {first} … {last}"
            values = f"{index} = {first}" if first == last else values
            parts.append(values + "".join(f" in steps of {s}" for s in step))
        indices = {str(limits[0]) for limits in self.ranges}
        if others := sorted(variables - indices - {"u", "L", "M"}):
            parts.append("any " + ", ".join(others))
        return "; ".join(parts)
