"""The partition polynomial and the density of states, in whole numbers."""
