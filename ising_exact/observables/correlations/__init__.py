"""Correlations of two spins, and their sum ⟨m²⟩."""
