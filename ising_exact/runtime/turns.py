"""Threads take turns, because FLINT's and mpmath's precisions belong to the whole process.

Neither library lets go of the interpreter's lock, so taking turns costs no speed.
"""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from functools import wraps
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class _Turn:
    """A lock that the thread which has it may take again, and may lend to the others."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._depth = threading.local()
        # Each gives back, for the length of a block, a setting that this thread has changed.
        self.settings: list[Callable[[], AbstractContextManager[None]]] = []

    @property
    def depth(self) -> int:
        """How many times this thread has taken the turn."""
        return getattr(self._depth, "value", 0)

    def __enter__(self) -> None:
        self._lock.acquire()
        self._depth.value = self.depth + 1

    def __exit__(self, *_error: object) -> None:
        # An interrupt may have struck while a lent turn was being taken back.
        if self.depth:
            self._depth.value -= 1
            self._lock.release()

    @contextmanager
    def lent(self) -> Iterator[None]:
        """Lets other threads compute while this one waits for them."""
        with ExitStack() as stack:
            if self.depth:
                for setting in self.settings:
                    stack.enter_context(setting())
            for _ in range(self.depth):
                self.__exit__()
                stack.callback(self.__enter__)
            yield

    def renew(self) -> None:
        """In a forked child, where the thread that had the turn may not exist."""
        self._lock, self._depth = threading.RLock(), threading.local()


TURN = _Turn()

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=TURN.renew)


def taking_turns(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """For a function that calls mpmath, which raises the precision of a shared context."""

    @wraps(function)
    def in_turn(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        with TURN:
            return function(*arguments, **keywords)

    return in_turn
