"""A pool of local worker processes that is safe to start anywhere and leaves nothing behind."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager

_inside_worker = False


def may_start_workers() -> bool:
    """False inside a worker, ours or another library's, where a second pool would only contend."""
    return not (_inside_worker or multiprocessing.current_process().daemon)


@contextmanager
def process_pool(workers: int) -> Iterator[Executor]:
    """An executor whose workers end with the block, at once if it ends by an exception."""
    bystanders = set(multiprocessing.active_children())
    pool = _new_pool(workers)
    try:
        yield pool
    except BaseException:
        for worker in set(multiprocessing.active_children()) - bystanders:
            worker.kill()
        raise
    finally:
        pool.shutdown()


def _new_pool(workers: int) -> Executor:
    chosen_method = multiprocessing.get_start_method(allow_none=True)
    if (
        sys.platform == "linux"
        and chosen_method in (None, "fork")
        and threading.active_count() == 1
    ):
        # Forked workers need not import anything again, which short jobs notice.
        fork = multiprocessing.get_context("fork")
        return ProcessPoolExecutor(workers, fork, _prepare_worker, (os.getpid(),))

    # Unlike the standard spawn, loky does not run the caller's script again in each worker.
    import loky

    pool: Executor = loky.ProcessPoolExecutor(
        workers,
        context=loky.backend.get_context("loky"),
        initializer=_prepare_worker,
        initargs=(os.getpid(),),
    )
    return pool


def _prepare_worker(parent: int) -> None:
    global _inside_worker
    _inside_worker = True
    # Ctrl-C reaches the whole process group; the parent alone acts on it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        threading.Thread(target=_exit_when_orphaned, args=(parent,), daemon=True).start()


def _exit_when_orphaned(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)
