"""Sums out the spins one at a time: any graph and any fields, at a cost of 2 to the width."""
