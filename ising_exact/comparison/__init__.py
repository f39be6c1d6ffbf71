"""The output of a simulation against the exact values."""
