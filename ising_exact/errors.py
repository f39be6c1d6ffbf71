"""The errors that the package raises on purpose, and help with wording them."""

from collections.abc import Iterable


class InputError(ValueError):
    """Bad or refused input. The message is one line, with the cause and the way out."""


class ComputationError(RuntimeError):
    """A computation did not finish, or its result failed a self-check and was withheld."""


class Refusal(InputError):
    """A method's reason, if one is worth telling, why it does not take a model. Another may."""


class TooCostly(InputError):
    """A method takes the model, but not within the limits."""

    limit = float("inf")  # the seconds that any other method may take instead


class GaveUp(ComputationError):
    """A method found on its way that it cannot finish. Another may."""


def quoted(value: object, width: int = 40) -> str:
    """A user's value as it may stand in a one-line message."""
    if isinstance(value, int) and value.bit_length() > 3 * width:
        return f"an integer of {value.bit_length()} bits"
    try:
        text = repr(value).replace("\n", " ")
    except ValueError:  # Python prints no integer of over 4300 digits, in a fraction or a list
        return "a number this long"
    return text if len(text) <= width else text[: width - 1] + "…"


def unknown_name(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among `known`, with the nearest one as a suggestion."""
    from difflib import get_close_matches

    names = list(known)
    nearest = get_close_matches(name[:40], names, n=1) if isinstance(name, str) else []
    hint = f"did you mean {nearest[0]}? Choose" if nearest else "choose"
    return InputError(f"unknown {kind} {quoted(name)}: {hint} from {', '.join(names)}")


def plural(count: int, noun: str) -> str:
    """The count with its noun: 1 step, 2 steps."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
