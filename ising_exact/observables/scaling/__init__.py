"""The scaling limit: infinite lattices at fixed x and ρ."""
