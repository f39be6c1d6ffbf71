"""A folder of finished primes, from which an interrupted job carries on (docs/limits.md).

Each file is a line of JSON (format version, job, prime), the residues as little-endian 64-bit
words, and the SHA-256 of both. `job.piece` has no prime and no residues: it claims the folder.
"""

import json
import os
import re
from collections.abc import Iterator, Mapping
from hashlib import sha256
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ising_exact.errors import InputError, quoted
from ising_exact.runtime.files import atomic_file, locked, remove_dead_drafts

FORMAT_VERSION = 1
_PIECE = re.compile(r"(job|\d+)\.piece")
_DIGEST_SIZE = sha256().digest_size
_WORD = np.dtype("<u8")


class Checkpoint:
    """The store of one job, which `job` identifies by plain JSON data."""

    def __init__(self, folder: str | os.PathLike[str], job: Mapping[str, object]) -> None:
        if not isinstance(folder, str | os.PathLike) or not os.fspath(folder):
            raise InputError(f"checkpoint must be the path of a folder, not {quoted(folder)}")
        self._folder = Path(folder)
        self._job = dict(job)

    def load(self, unknowns: int) -> dict[int, NDArray[np.unsignedinteger]]:
        """The intact pieces, by prime. Claims the folder, or refuses it and leaves it as it is."""
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            # Of two different jobs that start together, the second must see the first's claim.
            with locked(self._folder):
                paths = sorted(self._folder.iterdir())
                pieces = dict(self._intact_pieces(paths, unknowns))
                remove_dead_drafts(paths)
                self._write("job", {}, b"")
        except FileExistsError as error:
            raise self._refusal("is a file") from error
        except InputError:
            raise
        except (OSError, ValueError) as error:
            raise self._refusal(f"cannot be used ({getattr(error, 'strerror', error)})") from error
        return pieces

    def save(self, prime: int, residues: NDArray[np.unsignedinteger]) -> None:
        """Stores one finished prime, whole or not at all."""
        self._write(str(prime), {"prime": prime}, residues.astype(_WORD).tobytes())

    def _write(self, name: str, fields: Mapping[str, int], payload: bytes) -> None:
        header = json.dumps({"format": FORMAT_VERSION, "job": self._job, **fields})
        body = header.encode() + b"\n" + payload
        with atomic_file(self._folder / f"{name}.piece") as file:
            file.write(body + sha256(body).digest())

    def _intact_pieces(
        self, paths: list[Path], unknowns: int
    ) -> Iterator[tuple[int, NDArray[np.unsignedinteger]]]:
        pieces = [path for path in paths if _PIECE.fullmatch(path.name)]
        if not pieces and any(not path.name.startswith(".") for path in paths):
            raise self._refusal("holds other files")
        # In reverse the claim comes first, so another job's folder is refused at once.
        for path in reversed(pieces):
            content = path.read_bytes()
            body, digest = content[:-_DIGEST_SIZE], content[-_DIGEST_SIZE:]
            if sha256(body).digest() != digest:
                continue
            line, _, payload = body.partition(b"\n")
            prime = self._own_header(json.loads(line)).get("prime")
            if prime and len(payload) == unknowns * _WORD.itemsize:
                compact = np.uint32 if prime < 2**32 else np.uint64
                yield prime, np.frombuffer(payload, _WORD).astype(compact)

    def _own_header(self, header: dict[str, Any]) -> dict[str, Any]:
        if header.get("format") != FORMAT_VERSION:
            raise self._refusal(f"has format {header.get('format')}, of a later ising-exact")
        if header["job"] != self._job:
            other = ", ".join(f"{key} {value}" for key, value in header["job"].items())
            raise self._refusal(f"belongs to another job ({other})")
        return header

    def _refusal(self, reason: str) -> InputError:
        return InputError(
            f"the checkpoint folder {quoted(str(self._folder), 120)} {reason}: "
            "name a new or empty folder"
        )
