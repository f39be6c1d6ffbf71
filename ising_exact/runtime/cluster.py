"""Connects `--scheduler` to a running Dask cluster."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from ising_exact.errors import ComputationError, InputError, quoted

CONNECT_SECONDS = 5


@contextmanager
def dask_executor(address: str) -> Iterator[Executor]:
    """The cluster whose scheduler listens at `address`, as an ordinary executor."""
    try:
        from distributed import Client, KilledWorker
    except ImportError as error:
        raise InputError(
            "--scheduler needs Dask: install the extra, with pip install '.[cluster]' in the "
            "checkout, or pip install distributed"
        ) from error

    if not address.strip():
        raise InputError("--scheduler needs an address, such as tcp://127.0.0.1:8786")
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError, OverflowError) as error:
        raise InputError(
            f"no Dask scheduler answers at {quoted(address, 80)}: start one with `dask scheduler` "
            "and give the address that it prints"
        ) from error
    with client:
        # FLINT's precision is process-wide, so two threads of one worker would disturb each other.
        if any(threads > 1 for threads in client.nthreads().values()):
            raise InputError("each Dask worker must have one thread: start them with --nthreads 1")
        try:
            yield client.get_executor(pure=False)
        except KilledWorker as error:
            raise ComputationError(
                "one task kept killing its Dask workers, probably for want of memory: "
                "raise their --memory-limit"
            ) from error
