"""ln Z and correlations of any planar graph, by gluing. docs/methods/planar.md derives them."""

from ising_exact.routes.gluing.graphs.correlations import means
from ising_exact.routes.gluing.graphs.cost import lost_bits, means_lost_bits, means_work, work
from ising_exact.routes.gluing.graphs.partition import log_partition

__all__ = ["log_partition", "lost_bits", "means", "means_lost_bits", "means_work", "work"]
