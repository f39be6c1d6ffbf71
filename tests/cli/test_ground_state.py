import io
import json

import pytest

# A ring of three columns of two, whose first row is frustrated.
PRISM = "6 9\n1 3 1\n3 5 1\n5 1 -0.5\n2 4 1\n4 6 1\n6 2 1\n1 2 1\n3 4 1\n5 6 1\n"


@pytest.fixture
def prism(tmp_path):
    (tmp_path / "prism.txt").write_text(PRISM)
    return tmp_path / "prism.txt"


def test_json_holds_the_level_and_how_the_file_was_read(cli, prism):
    status, out, err = cli("ground-state", "--bonds", prism, "--format", "json")
    assert (status, err) == (0, "ising-exact: read as 3 × 2 periodic,open, sites from 1, 9 bonds\n")
    expected = {"energy": "-7.5", "degeneracy": "2", "spins": [[1, 1]] * 3, "L": 3, "M": 2}
    assert json.loads(out).items() >= (expected | {"first_site": 1, "negated": False}).items()


@pytest.mark.parametrize("option", [["--negate"], ["--boundary", "antiperiodic,open"]])
def test_signs(cli, prism, option):
    out = cli("ground-state", "3x2", "--bonds", prism, *option, "--format", "csv").out
    assert out.splitlines()[1].startswith("-6.5,2,-1.08333333333333,")


def test_standard_input(cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"0 1 -1/3\n1 1 1\n")))
    _, out, err = cli("ground-state", "--bonds", "-")
    assert out.split()[:4] == ["energy", "-4/3", "degeneracy", "1"] and out.endswith("\n-+\n")
    assert "fields on 1 of 2 sites" in err


def test_uniform_couplings(cli):
    out = cli("ground-state", 3, 3, "--boundary", "torus", "--J", -1, "--format", "json").out
    assert json.loads(out).items() >= {"energy": "-6", "degeneracy": "102", "Jv": "-1"}.items()


def test_refusals(refusal, prism):
    assert "give one with --bonds" in refusal("ground-state", 3, 3, "--negate")
    assert "give the size" in refusal("ground-state")
    assert "line 1: the file states 6 sites" in refusal("ground-state", 3, 3, "--bonds", prism)
    assert "line 4: this bond wraps" in refusal(
        "ground-state", "--bonds", prism, "--boundary", "open"
    )
