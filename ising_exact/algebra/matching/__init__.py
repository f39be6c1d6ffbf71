"""Lightest perfect matchings: finding one, proving it lightest, and counting them all."""
