"""How much memory there is, and sizes and durations in words."""

from pathlib import Path

# No machine is smaller, so a job below this need not ask.
BYTES_THAT_ALWAYS_FIT = 2e8

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
_DURATIONS = (("years", 365.25 * 86400), ("days", 86400), ("hours", 3600), ("minutes", 60))
_SIZES = (("PB", 1e15), ("TB", 1e12), ("GB", 1e9))


def memory_limit() -> int:
    """The bytes of this machine, or of the container or `ulimit -v` if that is less."""
    import psutil

    limits = [psutil.virtual_memory().total]
    for path in map(Path, _CONTAINER_LIMITS):
        if path.is_file() and (text := path.read_text().strip()).isdigit():
            limits.append(int(text))
    if hasattr(psutil, "RLIMIT_AS"):
        limits.append(psutil.Process().rlimit(psutil.RLIMIT_AS)[0])
    return min(limit for limit in limits if limit > 0)


def duration_text(seconds: float) -> str:
    """`seconds` to two digits, in the unit that suits it."""
    return _in_units(seconds, _DURATIONS, ("seconds", 1))


def size_text(size: float) -> str:
    """`size` bytes to two digits, in the unit that suits it."""
    return _in_units(size, _SIZES, ("MB", 1e6))


def _in_units(
    amount: float, units: tuple[tuple[str, float], ...], smallest: tuple[str, float]
) -> str:
    name, unit = next((entry for entry in units if amount >= 2 * entry[1]), smallest)
    return f"{float(f'{amount / unit:.2g}'):g} {name}"
