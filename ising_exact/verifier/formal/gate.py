"""Asks Coq's kernel what the listed theorems assume, and accepts only the answer "nothing"."""

from collections.abc import Mapping, Sequence

from ising_exact.verifier.formal.build import ROOT, CoqBuild, CoqRefusal

_CLOSED = "Closed under the global context"


def require_closed(build: CoqBuild, theorems: Mapping[str, Sequence[str]]) -> None:
    """Raises `CoqRefusal` unless each of these exists in its compiled module, and is closed."""
    listed = [(module, name) for module, names in theorems.items() for name in names]
    assumed = _assumptions(build, listed)
    if assumed == _CLOSED:
        return
    while len(listed) > 1:
        first, second = listed[: len(listed) // 2], listed[len(listed) // 2 :]
        listed = second if _assumptions(build, first) == _CLOSED else first
    raise CoqRefusal(f"{'.'.join(listed[0])} is not closed. {_assumptions(build, listed)}")


def _assumptions(build: CoqBuild, listed: Sequence[tuple[str, str]]) -> str:
    """Of all together, as each question walks through the whole library."""
    script = [
        'Set Warnings "-all".',
        *(f"Require {ROOT}.{module}." for module in dict(listed)),
        "Definition listed :=",
        *(f"  let theorem := @{ROOT}.{module}.{name} in" for module, name in listed),
        "  tt.",
        "Print Assumptions listed.",
    ]
    return build.answer("\n".join(script)).strip()
