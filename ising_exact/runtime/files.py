"""Writes a file whole or not at all."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from ising_exact.errors import InputError, quoted


def check_writable(path: str | os.PathLike[str]) -> None:
    """Refuses a path that `atomic_file` could not write, so that no work is spent on it."""
    with _explaining(path):
        target = _target(path)
        if target.is_dir():
            raise IsADirectoryError(0, "it is a folder")
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(0, "it is read-only")
        if not _is_stream(target):
            draft = _draft(target)
            draft.touch(exist_ok=False)
            draft.unlink()


@contextmanager
def atomic_file(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A binary file that takes the place of `path` only if the block ends well."""
    with _explaining(path):
        target = _target(path)
        if _is_stream(target):
            with target.open("wb") as stream:
                yield stream
            return
        draft = _draft(target)
        try:
            with draft.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def is_draft(path: Path) -> bool:
    """Whether `path` is what `atomic_file` leaves if its process is killed."""
    return re.fullmatch(r"\.[0-9a-f]{16}\.draft", path.name) is not None


def _target(path: str | os.PathLike[str]) -> Path:
    if "\0" in os.fspath(path):
        raise OSError(0, "its name holds a NUL character")
    if os.fspath(path).endswith(("/", os.sep)):
        raise IsADirectoryError(0, "it names a folder")
    # A link keeps pointing at its file; /dev/stdout has no real path when it is a pipe.
    return Path(path) if _is_stream(Path(path)) else Path(os.path.realpath(path))


def _is_stream(target: Path) -> bool:
    return target.exists() and not target.is_file() and not target.is_dir()


def _draft(target: Path) -> Path:
    target.exists()  # raises for a name that is too long, which the draft's name would hide
    return target.with_name(f".{os.urandom(8).hex()}.draft")


@contextmanager
def _explaining(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = "its folder does not exist" if isinstance(error, FileNotFoundError) else None
        raise InputError(
            f"cannot write {quoted(os.fspath(path), 120)}: {cause or error.strerror}; "
            "mend that or choose another path"
        ) from error
