"""The speed targets, on two cores."""

import filecmp
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.measure import Measurement, call, command, in_turns, print_header, print_row


class Target(NamedTuple):
    line: str
    seconds: float
    megabytes: float | None = None


_CRITICAL = "--T critical --digits 50"

EXACT = (
    Target("dos 32 32", 1),
    Target("dos 64 64", 8, 1000),
    Target("dos 300 6", 2),
    Target("dos 9 120", 2),
    Target("polynomial 16 16", 2),
    Target("polynomial 24 24", 15),
    Target("polynomial 10 10 --route kasteleyn", 20),
    Target("dos 32 32 --boundary torus", 0.6),
    Target("dos 64 64 --boundary torus", 5),
)
RECORDS = (Target("dos 128 128", 360, 4000), Target("polynomial 32 32", 120, 4000))
CERTIFIED = (
    Target("thermo 16 16 --T 2", 0.3),
    Target(f"thermo 4096 4096 {_CRITICAL} --only ln_Z", 3),
    Target(f"thermo 1024 1024 {_CRITICAL}", 3),
    Target(f"thermo 8192 8192 {_CRITICAL}", 60, 1000),
    Target("thermo 64 64 --T 1:4:200", 3),
    Target(f"thermo 65536 65536 --boundary torus {_CRITICAL}", 5),
    Target("zeros 32 32", 30),
    Target("zeros 128 128 --leading 1", 30),
)


def exact(targets: tuple[Target, ...] = EXACT, title: str = "Exact results") -> bool:
    """Each command as a plain install runs it, and as one with the extra [fast] does."""
    print_header(title, "Command", "Target", "s", "MB", "", "s, `[fast]`", "MB, `[fast]`")
    command("dos 4 4", kernel="numba")  # compiles the kernel, once for all later runs
    agreed = True
    with TemporaryDirectory() as folder:
        for target in targets:
            plain = command(f"{target.line} -o {folder}/plain", kernel="numpy")
            fast = command(f"{target.line} -o {folder}/fast")
            agreed &= filecmp.cmp(f"{folder}/plain", f"{folder}/fast", shallow=False)
            print_row(*_cells(target, plain), fast.seconds, fast.megabytes)
    return agreed


def records() -> bool:
    return exact(RECORDS, "Record sizes")


def certified() -> bool:
    print_header("Certified results", "Command", "Target", "s", "MB", "")
    in_process = Target("thermodynamics: ln Z at 128², in process", 0.03)
    print_row(*_cells(in_process, call("ours", "critical_ln_Z", 128)))
    for target in CERTIFIED:
        print_row(*_cells(target, command(target.line)))
    return True


def workers() -> bool:
    print_header("Two workers on dos 64 64", "Kernel", "One, s", "Two, s", "Ratio (target 1.7)")
    agreed = True
    # Files keep this process small, and a child's peak memory starts from that of its parent.
    with TemporaryDirectory() as folder:
        for kernel in ("numpy", "numba"):
            lines = [f"dos 64 64 --workers {count} -o {folder}/{count}" for count in (1, 2)]
            one, two = in_turns(lines, kernel)
            agreed &= filecmp.cmp(f"{folder}/1", f"{folder}/2", shallow=False)
            print_row(kernel, one.seconds, two.seconds, one.seconds / two.seconds)
    return agreed


def _cells(target: Target, measured: Measurement) -> tuple[object, ...]:
    goal, met = f"{target.seconds:g} s", measured.seconds <= target.seconds
    if target.megabytes:
        goal += f", {target.megabytes / 1000:g} GB"
        met &= measured.megabytes <= target.megabytes
    return (
        f"`{target.line}`",
        goal,
        measured.seconds,
        measured.megabytes,
        "met" if met else "MISSED",
    )
