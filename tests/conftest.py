import signal
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from ising_exact.cli.main import run
from tests.effort import LONG, QUICK

settings.register_profile(
    "ci", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile(
    "long", derandomize=False, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("quick", settings.get_profile("ci"), max_examples=10)
settings.load_profile("long" if LONG else "quick" if QUICK else "ci")

_CHECK_PROOFS = (
    "tests/proofs",
    "tests/report",
    "tests/verifier/theorems",
    "tests/cli/test_verify",
    "tests/test_docs",
)


def cross_section(items):
    """Every eighth case of each test, unless slow.txt names the test or the case."""
    slow, seen = (
        set(Path(__file__).with_name("slow.txt").read_text("utf-8").splitlines()),
        Counter(),
    )
    for item in items:
        test = item.name.partition("[")[0]
        if seen[item.path, test] % 8 == 0 and not {test, item.name} & slow:
            yield item
        seen[item.path, test] += 1


def pytest_collection_modifyitems(items):
    """A process checks each proof once, and the first tests all stay with one worker."""
    if QUICK:
        items[:] = cross_section(items)
    items.sort(key=lambda item: not item.nodeid.startswith(_CHECK_PROOFS))


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """Runs `ising-exact` in this process: cli("dos", 3, 3) gives (status, out, err)."""

    def invoke(*arguments):
        status = run([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return invoke


@pytest.fixture
def refusal(cli):
    """Runs a command that must be refused, and gives its one line of explanation."""

    def invoke(*arguments):
        status, out, err = cli(*arguments)
        assert (status, out, err.count("\n")) == (2, "", 1), err
        return err

    return invoke


@pytest.fixture
def interruptible():
    """A test run in the background inherits an ignored SIGINT."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)
