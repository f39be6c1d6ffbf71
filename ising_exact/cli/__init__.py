"""The `ising-exact` command: parsing and presentation only."""
