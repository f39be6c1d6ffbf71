"""The one knob for how hard the property tests work: `make test-long` turns it up."""

import os

from hypothesis import settings

LONG = os.environ.get("HYPOTHESIS_PROFILE") == "long"


def examples(count):
    """Runs a property on `count` examples, and on twenty times as many in a long run."""
    return settings(max_examples=20 * count if LONG else count)
