"""The one knob for how hard the tests work: `make test-long` and `make test-quick` turn it."""

import os

from hypothesis import settings

LONG = os.environ.get("HYPOTHESIS_PROFILE") == "long"
QUICK = os.environ.get("HYPOTHESIS_PROFILE") == "quick"


def examples(count):
    """Runs a property on `count` examples: twenty times as many if LONG, a tenth if QUICK."""
    return settings(max_examples=20 * count if LONG else -(-count // 10) if QUICK else count)
