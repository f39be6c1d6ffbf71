"""Writes a file whole or not at all."""

import errno
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ising_exact.errors import InputError, quoted

_DRAFT = re.compile(r"\.[0-9a-f]{16}\.draft")
_OPEN_FILE = re.compile(r"/(?:dev|proc/(?P<process>\d+)(?:/task/\d+)?)/fd/(?P<descriptor>\d{1,9})")
_MOST_LINKS = 40
_CAUSES: dict[int | None, str] = {
    errno.ENOENT: "its folder does not exist",
    errno.EBADF: "it is not open for writing",
}


def check_writable(path: str | os.PathLike[str]) -> None:
    """Refuses a path that `atomic_file` could not write, so that no work is spent on it."""
    with _explaining(path):
        if (descriptor := _descriptor(path)) is not None:
            os.write(descriptor, b"")
            return
        target = _target(path)
        if target.is_dir():
            raise IsADirectoryError(0, "it is a folder")
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(0, "it is read-only")
        if not _is_stream(target):
            with _draft(target):
                pass


@contextmanager
def atomic_file(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A binary file that takes the place of `path` only if the block ends well.

    A device, a pipe or an open descriptor such as /dev/stdout is written to, and never replaced.
    """
    with _explaining(path):
        target, descriptor = _target(path), _descriptor(path)
        if descriptor is not None:
            for standard in filter(None, (sys.stdout, sys.stderr)):
                standard.flush()
            with open(descriptor, "wb", closefd=False) as stream:
                yield stream
        elif _is_stream(target):
            with target.open("ab") as stream:
                yield stream
        else:
            with _draft(target) as (draft, file):
                yield file
                file.flush()
                os.fsync(file.fileno())
                if target.exists():
                    draft.chmod(target.stat().st_mode)
                if os.name != "posix":
                    file.close()  # Windows renames no open file
                draft.replace(target)


def replaced_file(path: str | os.PathLike[str]) -> Path | None:
    """The file that `atomic_file` would replace, or None for a stream."""
    return None if _is_stream(target := _target(path)) else target


def remove_dead_drafts(paths: Iterable[Path]) -> None:
    """Removes those of `paths` that `atomic_file` left when its process was killed."""
    for path in paths:
        if _DRAFT.fullmatch(path.name):
            with suppress(OSError), locked(path, wait=False) as is_ours:
                if is_ours:
                    path.unlink()


@contextmanager
def locked(path: Path, *, wait: bool = True) -> Iterator[bool]:
    """Locks a file or a folder against other jobs, and says whether that was possible."""
    with ExitStack() as stack:
        try:
            descriptor = os.open(path, os.O_RDWR if path.is_file() else os.O_RDONLY)
        except OSError:
            is_ours = False
        else:
            stack.callback(os.close, descriptor)
            is_ours = _lock(descriptor, wait=wait)
        yield is_ours


def _lock(descriptor: int, *, wait: bool) -> bool:
    try:
        import fcntl

        fcntl.flock(descriptor, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
    except (ImportError, OSError):  # it is taken, or this system has no locks
        return False
    return True


@contextmanager
def _draft(target: Path) -> Iterator[tuple[Path, BinaryIO]]:
    """A new file beside `target`. It is locked while it is open, which shows that it is alive."""
    target.exists()  # raises for a name that is too long, which the draft's name would hide
    while True:
        draft = target.with_name(f".{os.urandom(8).hex()}.draft")
        try:
            with draft.open("xb") as file:
                _lock(file.fileno(), wait=True)
                if draft.exists():  # or another job took it for dead, just before the lock
                    yield draft, file
                    return
        finally:
            draft.unlink(missing_ok=True)


def _open_file(path: str | os.PathLike[str]) -> re.Match[str] | None:
    """The process and the descriptor that `path` leads to, by way of any links."""
    name = os.fspath(path)
    for _ in range(_MOST_LINKS):
        folder = os.path.realpath(os.path.dirname(name))
        name = os.path.join(folder, os.path.basename(name))
        if (match := _OPEN_FILE.fullmatch(name)) or not os.path.islink(name):
            return match
        name = os.path.join(folder, os.readlink(name))
    raise OSError(0, "its links go round in a circle")


def _descriptor(path: str | os.PathLike[str]) -> int | None:
    """The descriptor of this process that `path` names."""
    match = None if "\0" in os.fspath(path) else _open_file(path)
    is_own = match and match["process"] in (None, str(os.getpid()))
    return int(match["descriptor"]) if match and is_own else None


def _target(path: str | os.PathLike[str]) -> Path:
    if "\0" in os.fspath(path):
        raise OSError(0, "its name holds a NUL character")
    if os.fspath(path).endswith(("/", os.sep)):
        raise IsADirectoryError(0, "it names a folder")
    # A link keeps pointing at its file; /dev/stdout has no real path when it is a pipe.
    return Path(path) if _is_stream(Path(path)) else Path(os.path.realpath(path))


def _is_stream(target: Path) -> bool:
    is_special = target.exists() and not target.is_file() and not target.is_dir()
    return is_special or _open_file(target) is not None


@contextmanager
def _explaining(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = _CAUSES.get(error.errno)
        raise InputError(
            f"cannot write {quoted(os.fspath(path), 120)}: {cause or error.strerror}; "
            "mend that or choose another path"
        ) from error
