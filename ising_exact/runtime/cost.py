"""What a job is expected to take. No bound ever rests on such a guess."""

from typing import NamedTuple


class Cost(NamedTuple):
    """Seconds on one core, bytes in the caller and in each worker, and how many can help."""

    seconds: float
    memory: float = 0
    worker_memory: float = 0
    tasks: float = 1

    @classmethod
    def in_balls(cls, seconds: float, balls: float, bits: int, tasks: float = 1) -> "Cost":
        """That of a job in which each worker holds so many balls."""
        return cls(seconds, 0, balls * (bits / 8 + 100), tasks)
