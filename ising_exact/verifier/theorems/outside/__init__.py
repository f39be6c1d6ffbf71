"""The outside theorems. Each function gives one instance: hypotheses, and what follows."""
