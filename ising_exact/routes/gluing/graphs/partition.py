"""ln Z of a planar graph, with the upper levels of the gluing spread over workers."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import arb

from ising_exact.model.planar import IDLE, RIGID, Embedding, Part
from ising_exact.numbers.jets import (
    Jet,
    coefficients,
    from_coefficients,
    reciprocal,
    sinh_cosh,
    unknown,
    value,
    variable,
)
from ising_exact.numbers.pickling import pack, unpack
from ising_exact.numbers.precision import current_precision, to_ball, working_precision
from ising_exact.routes.gluing.matrices import PrecisionLost
from ising_exact.routes.gluing.patches import Link, Patch, from_bytes, glue, single_site, to_bytes
from ising_exact.runtime.execution import Execution

# Smaller parts are not worth a task of their own.
_FEWEST_NODES_TO_SPLIT = 16


class GraphAssembly:
    """The links of `embedding` at `beta`, with `order` derivatives, at the working precision."""

    def __init__(self, embedding: Embedding, beta: arb, order: int) -> None:
        self._embedding, self._order, self._beta = embedding, order, variable(beta, order)
        self.zero = from_coefficients([arb(0)] * (order + 1))
        self._fixed = {RIGID: (self.zero + 1, self.zero), IDLE: (self.zero, self.zero)}
        self._known: dict[tuple[int, int], tuple[Jet, Jet]] = {}
        self._sites: dict[int, Patch] = {}

    def bond(self, J: Fraction) -> tuple[Jet, Jet]:
        """tanh K and ln cosh K."""
        key = J.as_integer_ratio()
        if key not in self._known:
            sinh, cosh = sinh_cosh(self._beta * to_ball(J))
            if not value(cosh) > 0:
                raise PrecisionLost
            self._known[key] = sinh * reciprocal(cosh), cosh.log()
        return self._known[key]

    def links(self, cut: Sequence[int]) -> tuple[list[Link], Jet]:
        """These links, each from its even leg to its odd one, and their sum of ln cosh K."""
        embedding, links, total = self._embedding, [], self.zero
        for link in cut:
            bond = embedding.links[link]
            w, ln_cosh = self._fixed[bond] if bond < 0 else self.bond(embedding.bonds[bond][2])
            weight = coefficients(w if embedding.signs[link] > 0 else -w)
            links.append(Link(2 * link, 2 * link + 1, weight))
            total += ln_cosh
        return links, total

    def node(self, legs: list[int]) -> Patch:
        """One spin. Those with equally many legs share their matrix."""
        if len(legs) not in self._sites:
            self._sites[len(legs)] = single_site(legs, self._order)
        ln_Z, _, matrix = self._sites[len(legs)]
        return Patch(ln_Z, legs, matrix)

    def patch(self, part: Part) -> Patch:
        """The patch of `part`, from its nodes upward."""
        if not part.halves:
            return self.node(self._embedding.rotations[part.nodes.start])
        first, second = part.halves
        return glue(self.patch(first), self.patch(second), *self.links(part.cut))


def ln_Z_of(embedding: Embedding, ln_Z: Jet) -> Jet:
    """ln Z of the sites from that of the nodes, in which each rigid link has doubled Z."""
    return ln_Z - (len(embedding.sites) - embedding.size) * arb.const_log2()


def log_partition(
    embedding: Embedding, beta: arb, order: int, execution: Execution | None = None
) -> Jet:
    """ln Z(β + ε) up to ε^order, for 0 < β < ∞. NaN if the working precision does not suffice.

    Args:
        embedding: The graph.
        beta: A ball that is good to the working precision.
        order: The number of derivatives.
        execution: Where the halves are glued. The default is this process.
    """
    bits, execution = current_precision(), execution or Execution(1)
    levels = [[embedding.whole]]
    while len(levels[0]) < execution.local_workers and all(
        len(part.nodes) >= _FEWEST_NODES_TO_SPLIT for part in levels[0]
    ):
        levels.insert(0, [half for part in levels[0] for half in part.halves])
    gluing = _Gluing(embedding, pack(beta), order, bits)
    done: list[bytes] = []
    with working_precision(bits, order + 1):
        try:
            for level in levels:
                tasks = [(part.nodes, done[2 * k : 2 * k + 2]) for k, part in enumerate(level)]
                done = execution.map(gluing, tasks, label="patches")
        except PrecisionLost:
            return unknown(variable(beta, order))
        return ln_Z_of(embedding, from_bytes(done[0]).ln_Z)


@dataclass(frozen=True)
class _Gluing:
    """One try, as plain data that a worker can be called with."""

    embedding: Embedding
    beta: Any
    order: int
    bits: int

    def __call__(self, task: tuple[range, list[bytes]]) -> bytes:
        """The patch of these nodes: from the patches of its halves, if they are given."""
        (nodes, halves), part = task, self.embedding.whole
        while part.nodes != nodes:
            part = part.halves[nodes.start in part.halves[1].nodes]
        with working_precision(self.bits, self.order + 1):
            assembly = GraphAssembly(self.embedding, unpack(self.beta), self.order)
            if not halves:
                return to_bytes(assembly.patch(part))
            first, second = map(from_bytes, halves)
            return to_bytes(glue(first, second, *assembly.links(part.cut)))
