"""What claims are written in: notation, quantities, Jacobi symbols and domains."""
