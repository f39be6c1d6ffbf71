"""Decides a step: cases of the indices, matrix entries and powers, down to size-free identities."""
