"""Proofs for all sizes. Each is found by the statement of its claim; see docs/methods/proofs.md."""
