"""Keeps Ctrl-C out of the few places where an exception would do harm."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType


@contextmanager
def postponed_errors() -> Iterator[list[BaseException]]:
    """A list that collects what Ctrl-C would raise in the block. Its first is raised at the end.

    The block may add errors of its own, and should end soon once there is one.
    """
    errors: list[BaseException] = []
    handler = signal.getsignal(signal.SIGINT)

    def collect(number: int, frame: FrameType | None) -> None:
        try:
            handler(number, frame)  # type: ignore[operator, misc]
        except BaseException as error:
            errors.append(error)

    replaced = callable(handler) and threading.current_thread() is threading.main_thread()
    if replaced:
        signal.signal(signal.SIGINT, collect)
    try:
        yield errors
    finally:
        if replaced:
            signal.signal(signal.SIGINT, handler)
        if errors:
            raise errors[0]


@contextmanager
def starting_processes() -> Iterator[None]:
    """Processes that start in this block are deaf to Ctrl-C from their first instruction."""
    with postponed_errors():
        if not hasattr(signal, "pthread_sigmask"):
            yield
            return
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
