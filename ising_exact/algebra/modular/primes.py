"""Word-sized primes and their roots of unity."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import count
from math import lcm

from flint import fmpz


def primes_below(bits: int, order: int = 1) -> Iterator[int]:
    """The odd primes below 2^bits that are 1 modulo `order`, largest first."""
    stride = lcm(2, order)
    for candidate in range((2**bits - 2) // stride * stride + 1, 2, -stride):
        if fmpz(candidate).is_prime():
            yield candidate


@lru_cache(maxsize=16)
def root_of_unity(order: int, prime: int) -> int:
    """A residue of multiplicative order `order`, which must divide prime − 1."""
    if (prime - 1) % order:
        raise ValueError(f"{prime} is not 1 modulo {order}")
    factors = [int(factor) for factor, _ in fmpz(order).factor()]
    roots = (pow(base, (prime - 1) // order, prime) for base in count(2))
    return next(r for r in roots if all(pow(r, order // f, prime) != 1 for f in factors))
