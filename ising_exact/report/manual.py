"""What the programs that write pages of the manual have in common."""

import sys
from collections.abc import Callable, Sequence

from ising_exact.errors import ComputationError, InputError
from ising_exact.runtime.files import atomic_file, check_writable


def write_page(name: str, arguments: Sequence[str], text_for: Callable[[str], str]) -> int:
    """Writes `text_for(path)` to the one path in `arguments`, and returns the exit status."""
    try:
        if len(arguments) != 1 or arguments[0].startswith("-"):
            raise InputError("give one file name")
        check_writable(arguments[0])
        text = text_for(arguments[0])
        with atomic_file(arguments[0]) as file:
            file.write(text.encode())
    except (InputError, ComputationError) as error:
        print(f"{name}: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    return 0
