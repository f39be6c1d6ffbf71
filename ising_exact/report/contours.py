"""Draws the paths of the contour judge, as SVG that takes its ink from the page round it."""

import cmath
from collections.abc import Iterator
from functools import lru_cache
from html import escape
from math import asinh, tau
from typing import NamedTuple

from ising_exact.elliptic import UPlane
from ising_exact.numbers.digits import exact_text
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.judges.contour.cases import Case, cases_of
from ising_exact.verifier.judges.contour.cover import Cover
from ising_exact.verifier.judges.contour.paths import Chart, Ring
from ising_exact.verifier.language.domains import Region
from ising_exact.verifier.paper import select

# The symbol of the Toeplitz form has poles at (II.18) and at the u_μ. (A.12c) has four roots.
_ON_THE_CELL, _ON_THE_QUADRANT = "III.29", "A.12c"
_DIGITS = 50
_WIDTH, _HEIGHT = 560, 440
_LEFT, _RIGHT, _TOP, _BOTTOM = 64, 530, 30, 350
_RING_SIZE = 7
# Both stand out from white and from near black.
_LINES, _RINGS = "#2f7fd1", "#d1641c"
_SAME = 1e-9
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class ContourFigure(NamedTuple):
    """The title and the caption are plain text, and `svg` is one element, ready for a page."""

    title: str
    caption: str
    svg: str


def contour_figures(seed: int = 0) -> list[ContourFigure]:
    """The paths for an identity on the period cell in each regime, then for one on a quadrant.

    Args:
        seed: That of the run, which chooses the couplings and places the lines.
    """
    return list(_figures(seed))


@lru_cache(maxsize=4)
def _figures(seed: int) -> list[ContourFigure]:
    cases = _cases(_ON_THE_CELL, Region.CELL, seed)
    by_regime = {case.site.regime: case for case in cases if case.site.M == cases[0].site.M}
    figures = [_figure(_ON_THE_CELL, case) for case in by_regime.values()]
    return [*figures, _figure(_ON_THE_QUADRANT, _cases(_ON_THE_QUADRANT, Region.QUADRANT, seed)[0])]


def _cases(equation: str, region: Region, seed: int) -> list[Case]:
    claims = (c for c in select(equation)[0] if not c.is_definition and c.domain.region is region)
    problems = (Problem.of(claim.statement, claim.domain) for claim in claims)
    return list(cases_of(next(p for p in problems if "u" in p.numbers), _DIGITS, seed))


def _figure(equation: str, case: Case) -> ContourFigure:
    site = case.site
    cover = Cover.of(case.problem, "u", site, case.sample, case.digits, case.seed)
    on_cell = cover.region is Region.CELL
    title = f"{site.regime.value.capitalize()}, " + ("the period cell" if on_cell else "a quadrant")
    sizes = "".join(f", {name} = {case.sample[name]}" for name in "LM" if name in case.sample)
    exponent = str(cover.atlas.shrink).translate(_SUPERSCRIPTS)
    caption = (
        f"({equation}) at z = {exact_text(site.z)}, t = {exact_text(site.t)}, "
        f"k = {float(site.k):.4g}{sizes}. The circles have the radius "
        f"10⁻{exponent} at {_DIGITS} digits, and are drawn larger."
    )
    if not on_cell:
        caption += " The outer lines run just inside the border, on which the roots have cuts."
    elif cover.atlas.is_critical:
        caption += (
            " The cell is an infinite strip, drawn squeezed. Its two ends are circles in exp 2u,"
            " and are treated like poles."
        )
    else:
        caption += " Opposite sides of the cell are one line, and names hold up to a period."
    with cover.atlas.precision():
        body = "".join(_Drawing(cover, case).elements())
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" '
        f'aria-label="{escape(title)}: the paths of the contour judge" fill="currentColor" '
        f'font-family="system-ui, sans-serif" font-size="14">{body}</svg>'
    )
    return ContourFigure(title, caption, svg)


class _Drawing:
    def __init__(self, cover: Cover, case: Case) -> None:
        self._cover, self._atlas = cover, cover.atlas
        self._K, self._iKp = float(self._atlas.width), 1j * float(self._atlas.height)
        eta, far = 1j * float(self._atlas.eta), self._iKp
        self._names = {"η": eta, "−η": -eta, "iK′ − η": far - eta}
        self._names["iK′ + η" if cover.box.holds(far + eta) else "η − iK′"] = eta - far
        if "M" in case.sample:
            points = UPlane(case.site.z, case.site.t, digits=15).u_mu(case.site.M)
            for mu, point in enumerate(map(complex, points), 1):
                name = f"u{mu}".translate(_SUBSCRIPTS)
                self._names |= {name: point, f"−{name}": -point}

    def elements(self) -> Iterator[str]:
        yield (
            f'<rect x="{_LEFT}" y="{_TOP}" width="{_RIGHT - _LEFT}" height="{_BOTTOM - _TOP}" '
            'opacity=".06"/>'
        )
        yield from self._axes()
        for edge in self._cover.box.edges():
            yield _line(self._pixel(edge.start), self._pixel(edge.end), _LINES, 'class="edge"')
        for ring in self._cover.rings():
            yield from self._ring(ring)
        yield from self._legend()

    def _pixel(self, point: complex) -> complex:
        """The place of u in the picture, as x + iy."""
        box, point = self._cover.box, complex(point)
        left, right, x = (
            asinh(4 * float(real)) if self._atlas.is_critical else float(real)
            for real in (box.columns[0], box.columns[-1], point.real)
        )
        bottom, top = float(box.rows[0]), float(box.rows[-1])
        return complex(
            _LEFT + (_RIGHT - _LEFT) * (x - left) / (right - left),
            _BOTTOM + (_TOP - _BOTTOM) * (point.imag - bottom) / (top - bottom),
        )

    def _axes(self) -> Iterator[str]:
        faint = 'opacity=".3" stroke-dasharray="2 4"'
        if self._atlas.is_critical:
            far = float(self._cover.box.columns[-1])
            columns = {"−∞": -far, "−1": -1, "0": 0, "1": 1, "+∞": far}
        else:
            name = "Re K" if self._atlas.is_ordered else "K"
            columns = {f"−{name}": -self._K, "0": 0, name: self._K}
        for text, real in columns.items():
            if _LEFT - 1 < (x := self._pixel(real).real) < _RIGHT + 1:
                yield _line(complex(x, _TOP), complex(x, _BOTTOM), "currentColor", faint, 1)
                yield _text(complex(x, _BOTTOM + 24), text, "middle")
        for text, halves in {"−iK′/2": -1, "0": 0, "iK′/2": 1, "iK′": 2}.items():
            if _TOP - 1 < (y := self._pixel(halves * self._iKp / 2).imag) < _BOTTOM + 1:
                yield _line(complex(_LEFT, y), complex(_RIGHT, y), "currentColor", faint, 1)
                yield _text(complex(_LEFT - 12, y + 5), text, "end")
        yield _text(complex(_LEFT, _TOP - 14), self._heading(), "start")

    def _heading(self) -> str:
        if self._cover.region is not Region.CELL:
            return str(self._cover.region.value).replace("'", "′")
        across, up = self._cover.periods
        if self._atlas.is_critical:
            return f"the u-plane: a strip with the period {up}iK′"
        name = " Re K" if self._atlas.is_ordered else "K"
        return f"the u-plane: a cell with the periods {across}{name} and {up}iK′"

    def _ring(self, ring: Ring) -> Iterator[str]:
        if ring.chart is Chart.END:
            x = self._pixel(ring.at(0)).real
            yield _line(complex(x, _TOP), complex(x, _BOTTOM), _RINGS, 'class="ring"', 3)
            return
        sides = (self._cover.left, self._cover.right)
        is_pole = any(self._atlas.order(side, ring) < 0 for side in sides)
        centre = self._pixel(ring.centre)
        yield _circle(centre, ring.arc, 'class="ring"')
        yield _mark(centre, is_pole)
        if name := self._name_of(complex(ring.centre)):
            height = float(ring.centre.imag) / self._iKp.imag
            if abs(height - round(height)) < _SAME:  # the u_μ stand close together on a row
                yield _text(centre + 24j, name, "middle")
            else:
                yield _text(centre + (15 + 5j), name, "start")

    def _name_of(self, point: complex) -> str | None:
        across = (0,) if self._atlas.is_critical else (-2, 0, 2)
        images = [point + m * self._K + n * self._iKp for m in across for n in (-2, 0, 2)]
        named = self._names.items()
        return next((name for name, at in named if min(abs(x - at) for x in images) < _SAME), None)

    def _legend(self) -> Iterator[str]:
        first, second, third = complex(24, 402), complex(24, 426), complex(270, 426)
        yield _line(first - 10, first + 10, _LINES)
        yield _text(first + (18 + 5j), "lines along which the sides are compared", "start")
        other = "a pole that cancels" if self._cover.is_meromorphic else "another singular point"
        for place, is_pole, words in ((second, True, "a pole of a side"), (third, False, other)):
            yield _circle(place, None) + _mark(place, is_pole)
            yield _text(place + (18 + 5j), f"circle round {words}", "start")


def _xy(point: complex) -> str:
    return f"{point.real:.1f} {point.imag:.1f}"


def _stroke(path: str, colour: str, attributes: str = "", width: float = 1.5) -> str:
    return f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width}" {attributes}/>'


def _line(
    start: complex, end: complex, colour: str, attributes: str = "", width: float = 1.5
) -> str:
    return _stroke(f"M{_xy(start)}L{_xy(end)}", colour, attributes, width)


def _circle(centre: complex, arc: tuple[float, float] | None, attributes: str = "") -> str:
    """Anticlockwise, as two arcs, which can be a whole circle as well as a part."""
    first, span = arc or (0, 1)
    size = _RING_SIZE * (1.5 if arc else 1)
    start, *others = (
        centre + size * cmath.exp(-1j * tau * (first + span * n / 2)) for n in range(3)
    )
    arcs = "".join(f"A{size} {size} 0 0 0 {_xy(point)}" for point in others)
    return _stroke(f"M{_xy(start)}{arcs}", _RINGS, attributes, 2)


def _mark(centre: complex, is_pole: bool) -> str:
    if not is_pole:
        return f'<circle cx="{centre.real:.1f}" cy="{centre.imag:.1f}" r="1.5"/>'
    cross = "".join(f"M{_xy(centre - arm)}L{_xy(centre + arm)}" for arm in (3 + 3j, 3 - 3j))
    return _stroke(cross, "currentColor", 'class="pole"')


def _text(place: complex, text: str, anchor: str) -> str:
    position = f'x="{place.real:.1f}" y="{place.imag:.1f}" text-anchor="{anchor}"'
    return f"<text {position}>{escape(text)}</text>"
