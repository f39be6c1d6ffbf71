"""A running Dask cluster as an executor that says what is wrong with it."""

import logging
import pickle
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import Any, ParamSpec, TypeVar

from ising_exact.errors import ComputationError, InputError, quoted

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

CONNECT_SECONDS = 5
_SECONDS_A_LOOK = 1
_PATIENCE_SECONDS = 30
_LOGGERS = ("distributed", "tornado", "asyncio")
_UNFIT = "cannot load this version of ising-exact"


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
    _silence_dask()
    with ExitStack() as stack:
        try:
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError, OverflowError) as error:
            raise InputError(
                f"no Dask scheduler answers at {quoted(address, 80)}: start one with "
                "`dask scheduler` and give the address that it prints"
            ) from error
        stack.callback(_close, client)
        cluster = _Cluster(client)
        try:
            if any(threads > 1 for threads in cluster.threads().values()):
                raise InputError(
                    "only one thread of a Dask worker computes at a time: start one worker a core, "
                    "with --nthreads 1"
                )
            stack.enter_context(cluster.watched())
            yield cluster
        except KilledWorker as error:
            raise ComputationError(
                "one task kept killing its Dask workers, probably for want of memory: "
                "raise their --memory-limit"
            ) from error
        except Exception as error:
            if isinstance(error, ImportError) and _UNFIT in str(error):
                raise InputError(f"{error}: install it there, with the same extras") from error
            if not cluster.answers():
                raise ComputationError(
                    f"the Dask scheduler at {quoted(address, 80)} was lost: start it and run the "
                    "job again; with --checkpoint, finished work is kept"
                ) from error
            raise


class _Cluster(Executor):
    def __init__(self, client: Any) -> None:
        self._client, self._executor = client, client.get_executor(pure=False)

        # Defined here, it travels as code, and the task as bytes: so a worker that lacks this
        # package can say so, and the scheduler needs none.
        def run(task: bytes) -> object:
            try:
                function = pickle.loads(task)
            except (ImportError, AttributeError) as error:
                from distributed import get_worker

                worker = f"the Dask worker {get_worker().address}"
                raise ImportError(f"{worker} {_UNFIT} ({error})") from None
            return function()

        self._run = run

    def submit(
        self, fn: Callable[Arguments, Result], /, *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Future[Result]:
        task = pickle.dumps(partial(fn, *args, **kwargs))
        future: Future[Result] = self._executor.submit(self._run, task)
        return future

    def threads(self, patience: float = _PATIENCE_SECONDS) -> dict[str, int]:
        """The threads of each worker, by its address."""
        counts: dict[str, int] = self._client.nthreads(callback_timeout=patience)
        return counts

    def answers(self) -> bool:
        with suppress(Exception):
            return self._client.status == "running" and self.threads(CONNECT_SECONDS) is not None
        return False

    @contextmanager
    def watched(self) -> Iterator[None]:
        """Workers come and go, so they are looked at for as long as the job runs."""
        done = threading.Event()
        threading.Thread(target=self._watch, args=(done,), daemon=True).start()
        try:
            yield
        finally:
            done.set()

    def _watch(self, done: threading.Event) -> None:
        said: set[str] = set()
        while not done.is_set():
            troubles = self._troubles()
            for trouble in sorted(troubles - said) if not done.is_set() else ():
                print(f"ising-exact: {trouble}", file=sys.stderr, flush=True)
            said = troubles
            done.wait(_SECONDS_A_LOOK)

    def _troubles(self) -> set[str]:
        try:
            threads = self.threads()
        except TimeoutError:
            return {"the Dask scheduler does not answer: waiting for it (Ctrl-C ends the job)"}
        except Exception:  # the job itself learns of a scheduler that is gone
            return set()
        if not threads:
            return {"the Dask cluster has no worker: waiting for one (Ctrl-C ends the job)"}
        return {
            f"the Dask worker {address} has {count} threads, of which one computes at a time: "
            "its results are right, but --nthreads 1 and more workers would be faster"
            for address, count in threads.items()
            if count > 1
        }


def _close(client: Any) -> None:
    with suppress(Exception):  # the scheduler may be gone
        client.close(timeout=1)


def _silence_dask() -> None:
    """Dask logs tracebacks of the failures that are explained here in one line.

    It gives loggers such as tornado.application levels of their own, so each is named. They stay
    silent, because its event loop may outlive a client that was closed without a scheduler.
    """
    for name in [*_LOGGERS, *logging.root.manager.loggerDict]:
        if name.partition(".")[0] in _LOGGERS:
            logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    warnings.filterwarnings("ignore", "coroutine .* was never awaited", RuntimeWarning)
