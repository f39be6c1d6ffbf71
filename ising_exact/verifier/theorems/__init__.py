"""Proofs for all sizes: the outside theorems, and the checker of steps.

See docs/methods/proofs.md.
"""
