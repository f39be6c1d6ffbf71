"""The commands print what the first release printed. JSON may gain keys."""

import json
import shlex
from pathlib import Path

import pytest

# Never regenerate this file: it stands for what users' scripts read.
RECORDS = json.loads((Path(__file__).parent / "outputs-version-1.json").read_text("utf-8"))
# Sentences for people, which say how a verdict was reached.
PROSE = {"detail"}


def assert_extends(now, then):
    if isinstance(then, dict):
        for key, entry in then.items():
            assert key in now
            if key not in PROSE:
                assert_extends(now[key], entry)
    elif isinstance(then, list):
        for pair in zip(now, then, strict=True):
            assert_extends(*pair)
    else:
        assert (type(now), now) == (type(then), then)


@pytest.mark.parametrize("record", RECORDS, ids=lambda record: record["command"])
def test_version_1_is_printed(cli, record):
    status, out, _ = cli(*shlex.split(record["command"]))
    assert status == record["status"]
    if "--format json" in record["command"]:
        assert_extends(json.loads(out), json.loads("\n".join(record["lines"])))
    else:
        assert out.splitlines() == record["lines"]
