"""Pfaffians, recurrences, residues and roots. Nothing here knows the Ising model."""
