"""Integer polynomials from their values modulo word-sized primes."""
