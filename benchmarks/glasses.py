"""Seeded spin glasses, as files."""

from pathlib import Path
from random import Random


def write_glass(folder: str, name: str) -> Path:
    """`name` is such as pm-open-64 or gaussian-torus-32-b. The layout is isingZ's."""
    kind, boundary, size, *_seed = name.split("-")
    L = M = int(size)
    random, wraps, lines = Random(name), boundary == "torus", [f"{L} {M}"]
    for y in range(M):
        for x in range(L):
            for direction, is_inner in (("E", x < L - 1), ("S", y < M - 1)):
                J = random.choice(("1", "-1")) if kind == "pm" else f"{random.gauss(0, 1):.9f}"
                lines.append(f"{x} {y} {direction} {J if wraps or is_inner else 0}")
    path = Path(folder, f"{name}.txt")
    path.write_text("\n".join(lines) + "\n")
    return path
