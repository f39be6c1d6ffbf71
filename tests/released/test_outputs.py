"""The commands print what the releases printed. JSON may gain keys."""

import json
import shlex
from pathlib import Path

import pytest

HERE = Path(__file__).parent
# Never regenerate these files: they stand for what users' scripts read.
RECORDS = [
    record
    for path in sorted(HERE.glob("outputs-version-*.json"))
    for record in json.loads(path.read_text("utf-8"))
]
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
def test_it_is_printed_again(cli, record, monkeypatch):
    monkeypatch.chdir(HERE)
    status, out, _ = cli(*shlex.split(record["command"]))
    assert status == record["status"]
    if "--format json" in record["command"]:
        assert_extends(json.loads(out), json.loads("\n".join(record["lines"])))
    else:
        assert out.splitlines() == record["lines"]
