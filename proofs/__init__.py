"""The paper as data: one module a section, claims only."""
