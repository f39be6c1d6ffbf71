"""`ising-exact correlations`, and its figure."""

import csv
import json
from math import tanh

import pytest

from ising_exact import BondLattice, InputError, Lattice, correlations
from ising_exact.plots import plot_correlations
from ising_exact.solving import correlations as pairs


def test_a_chain_has_the_powers_of_tanh(cli):
    status, out, _ = cli("correlations", "5", "1", "--T", "2", "--from", "3,0", "--format", "csv")
    header, *rows = csv.reader(out.splitlines())
    assert (status, header) == (0, ["l", "m", "correlation"])
    assert [row[:2] for row in rows] == [[str(l), "0"] for l in range(5)]
    expected = [tanh(0.5) ** abs(l - 3) for l in range(5)]
    assert [float(row[2]) for row in rows] == pytest.approx(expected, rel=1e-14)


def test_negated_bonds_from_a_file_with_a_figure(cli, tmp_path):
    pytest.importorskip("matplotlib")
    (bonds := tmp_path / "bonds.txt").write_text("0 1 1\n2 3 2\n0 2 1\n")
    figure = tmp_path / "bonds.png"
    options = ("--bonds", str(bonds), "--negate", "--plot", str(figure), "--format", "json")
    status, out, _ = cli("correlations", "2", "2", "--T", "1", "--neighbours", *options)
    result = json.loads(out)
    found = {tuple(row.values())[:4]: float(row["correlation"]) for row in result["correlations"]}
    assert (status, result["from"], result["unresolved"]) == (0, None, 0)
    assert found[1, 0, 1, 1] == pytest.approx(-tanh(2), rel=1e-14)
    assert found[0, 1, 1, 1] == pytest.approx(-(tanh(1) ** 2) * tanh(2), rel=1e-14)
    assert figure.read_bytes().startswith(b"\x89PNG")


def test_a_bound_is_pointed_out(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(pairs, "_SECONDS_FOR_ZEROS", 0)
    monkeypatch.setattr(pairs, "_TRIES_FOR_ZEROS", 0)
    (bonds := tmp_path / "bonds.txt").write_text("0 1 1\n2 3 -1\n0 2 1\n1 3 1\n")
    status, out, err = cli("correlations", "2", "2", "--T", "1", "--bonds", str(bonds))
    assert status == 0
    assert out.split()[-1].startswith("0e-")
    assert "1 of 4 correlations could not be told from 0" in err


def test_the_figures_show_the_values():
    figure = pytest.importorskip("matplotlib.figure").Figure()
    result = correlations(Lattice(4, 3, "cylinder"), T=2, source=(1, 2))
    (image,) = plot_correlations(result, ax=figure.add_subplot(121)).images
    assert (image.get_array() == result.to_array().T).all()

    ring = correlations(BondLattice([[1], [2], [-3]], [[], [], []]), T=1, neighbours=True)
    (lines,) = plot_correlations(ring, ax=figure.add_subplot(122)).collections
    assert list(lines.get_array()) == [*ring.correlation, ring.correlation[-1]]
    assert [segment[:, 0].tolist() for segment in lines.get_segments()[2:]] == [[2, 3], [-1, 0]]
    assert lines.get_clim() == (-1, 1)
    with pytest.raises(InputError, match="result of correlations"):
        plot_correlations(result.to_array())
