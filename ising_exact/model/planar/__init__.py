"""Any planar graph, drawn, oriented and dissected. docs/methods/planar.md explains it."""

from ising_exact.model.planar.embedding import IDLE, RIGID, Embedding, Part, embed

__all__ = ["IDLE", "RIGID", "Embedding", "Part", "embed"]
