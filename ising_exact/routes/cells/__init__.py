"""The uniform triangular, honeycomb and kagome lattices, from products over momenta.

J ≠ 0 and 0 < β < ∞, and jets keep the contract of a ball route. See docs/methods/cells.md.
"""
