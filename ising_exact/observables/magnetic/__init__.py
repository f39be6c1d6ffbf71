"""The magnetic quantities of `thermodynamics`, and everything in a uniform field."""
