"""The passes from the whole graph down to its nodes, which give the correlations."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cached_property

from flint import arb

from ising_exact.model.planar import Embedding, Part
from ising_exact.numbers.jets import value
from ising_exact.routes.gluing.graphs.lines import PathSigns, line_across, steps
from ising_exact.routes.gluing.graphs.partition import GraphAssembly, ln_Z_of
from ising_exact.routes.gluing.patches import Link, Patch, glue
from ising_exact.routes.gluing.spins.responses import Response, halved

# The extra legs at the two ends of a line.
_SOURCE, _TARGET = -1, -2


class GraphPasses:
    """Keeps the patch of every part at `beta`, for all passes to share."""

    def __init__(self, embedding: Embedding, beta: arb) -> None:
        self._embedding, self._assembly = embedding, GraphAssembly(embedding, beta, 0)
        self._links = self._assembly.links(embedding.whole.links)[0]
        self._above = {half: part for part in embedding.whole.parts() for half in part.halves}
        # By part and line. Patches that hold the source are kept apart, and go when it changes.
        self._patches: dict[tuple[Part, int], Patch] = {}
        self._with_source: dict[tuple[Part, int], Patch] = {}
        self._outsides: dict[Part, dict[int, Patch]] = {}
        self._source = -1
        self._ln_sum = value(self._patch(embedding.whole).ln_Z)

    def Z(self) -> arb:
        """The partition function."""
        ln_cosh = self._assembly.links(self._embedding.whole.links)[1]
        return value(ln_Z_of(self._embedding, self._ln_sum + ln_cosh)).exp()

    def of_links(self, links: Sequence[int]) -> Iterator[tuple[int, arb]]:
        """The correlation across each of the sorted `links`, which are bonds."""
        embedding, wanted = self._embedding, set(links)
        pending = [(embedding.whole, Response([], []))]
        while pending:
            part, response = pending.pop()
            if not _holds_any(part.links, links):
                continue
            first, second = (self._patches[half, 0] for half in part.halves)
            cut = self._links[part.cut.start : part.cut.stop]
            *responses, slopes = halved(response, arb(1), first, second, cut)
            pending += zip(part.halves, responses, strict=True)
            for link, slope in zip(part.cut, slopes, strict=True):
                if link in wanted:
                    w, ln_cosh = self._assembly.bond(embedding.bonds[embedding.links[link]][2])
                    yield link, value(w + (ln_cosh * -2).exp() * slope * embedding.signs[link])

    def from_node(self, source: int, targets: Sequence[int]) -> Iterator[tuple[int, arb]]:
        """The correlation of the node `source` with each of the sorted `targets`."""
        self._source, self._with_source = source, {}
        part = self._embedding.whole
        signs, crossed = PathSigns(self._embedding, source), []
        while part.halves:
            part = part.halves[source in part.halves[1].nodes]
            crossed += self._steps[part]
        # What lies outside a part above the last source is of use only if it is above this one.
        self._outsides = {one: kept for one, kept in self._outsides.items() if source in one.nodes}

        def descend(part: Part, line: int, crossings: int) -> Iterator[tuple[int, arb]]:
            if not part.halves:
                node = part.nodes.start
                spin = self._assembly.node([_TARGET, *self._embedding.rotations[node]])
                whole = self._joined(self._outside(part, line), spin, spin.legs[1:], line)
                ratio = value(whole.ln_Z - self._ln_sum).exp()
                yield node, ratio * whole.matrix[0][0][1] * signs.sign(node, crossings)
            for half in part.halves:
                if _holds_any(half.nodes, targets):
                    step = self._steps[half]
                    onward = line ^ line_across(step), crossings ^ signs.crossings(step)
                    yield from descend(half, *onward)
            if source not in part.nodes:
                self._outsides.pop(part, None)

        yield from descend(self._embedding.whole, line_across(crossed), signs.crossings(crossed))

    @cached_property
    def _steps(self) -> dict[Part, list[int]]:
        return steps(
            self._embedding, {part: self._legs(part) for part in self._embedding.whole.parts()}
        )

    def _legs(self, part: Part) -> list[int]:
        return self._patches[part, 0].legs

    def _patch(self, part: Part, line: int = 0) -> Patch:
        """The patch of `part` with the links on `line` reversed, and with the source's leg."""
        has_source = self._source in part.nodes
        known = self._with_source if has_source else self._patches
        key = part, line >> part.links.start & (1 << len(part.links)) - 1
        if key not in known:
            if part.halves:
                first, second = (self._patch(half, line) for half in part.halves)
                known[key] = self._joined(first, second, [2 * link + 1 for link in part.cut], line)
            else:
                legs = self._embedding.rotations[part.nodes.start]
                known[key] = self._assembly.node(([_SOURCE] if has_source else []) + legs)
        return known[key]

    def _outside(self, part: Part, line: int) -> Patch:
        """The same for all nodes that are not in `part`."""
        above = self._above[part]
        other = above.halves[part is above.halves[0]]
        if above is self._embedding.whole:
            return self._patch(other, line)
        own = line_across(leg >> 1 for leg in self._legs(part))
        key = line & ~(own | (1 << len(part.links)) - 1 << part.links.start)
        known = self._outsides.setdefault(part, {})
        if key not in known:
            legs = [leg for leg in self._legs(other) if leg >> 1 not in above.cut]
            known[key] = self._joined(
                self._outside(above, line), self._patch(other, line), legs, line
            )
        return known[key]

    def _joined(self, first: Patch, second: Patch, ends: Sequence[int], line: int) -> Patch:
        """Glues at the legs `ends` of `second`. The factors cosh K cancel, and are left out."""
        links = []
        for end in ends:
            weight = self._links[end >> 1].weight
            is_forward = end % 2 != line >> (end >> 1) & 1
            links.append(Link(end ^ 1, end, weight if is_forward else [-weight[0]]))
        return glue(first, second, links, self._assembly.zero)


def _holds_any(span: range, numbers: Sequence[int]) -> bool:
    return bisect_left(numbers, span.start) < bisect_left(numbers, span.stop)
