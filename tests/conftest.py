import signal
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from ising_exact.cli.main import run
from tests.effort import LONG

settings.register_profile(
    "ci", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile(
    "long", derandomize=False, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("long" if LONG else "ci")

_CHECK_PROOFS = (
    "tests/proofs",
    "tests/report",
    "tests/verifier/theorems",
    "tests/cli/test_verify",
    "tests/test_docs",
)


def pytest_collection_modifyitems(items):
    """A process checks each proof once, and the first tests all stay with one worker."""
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
