"""Every line and every cell of a file of bonds is used, or named as skipped."""

import json
import pickle
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ising_exact import BondLattice, InputError, Lattice, ground_state
from tests.bonds import glass
from tests.effort import examples
from tests.tables import FILES, skipped_lines, written

PLAQUETTE = BondLattice([[1, 2]], [[3], ["-0.5"]])
LINES = "0 2 1\n1 3 2\n0 1 3\n2 3 -0.5\n"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("bonds") / "f"

    def from_text(content, **keywords):
        path.write_text(content, "utf-8")
        return BondLattice.from_file(path, **keywords)

    return from_text


def lines_of(bonds):
    return "".join(f"{i} {j} {J}\n" for i, j, J in bonds)


@examples(80)
@given(st.integers(0, 10**9))
def test_every_line_and_cell_is_used_or_named(read, seed):
    random = Random(seed)
    lattice = glass(3, 4, random.choice(["open", "torus"]), "Gaussian", seed % 7)
    rows = [[str(i), str(j), f"{float(J):.12f}"] for i, j, J in lattice.bonds()]
    random.shuffle(rows)
    cut = random.choice([len(rows), 1, 9])
    blocks = [(["i", "j", "J"], rows[:cut])]
    blocks += [(["weight", "from", "to"], [[J, i, j] for i, j, J in rows[cut:]])] * (
        cut < len(rows)
    )
    table = written(random, blocks)
    found = read(table.text)
    assert found == BondLattice.from_edges([(int(i), int(j), J) for i, j, J in rows])
    assert skipped_lines(found.source.skipped) == table.remarks
    columns = {entry.column for entry in found.source.skipped} - {None}
    assert columns == {f"column {name!r}" for name in table.word_columns}


@pytest.mark.parametrize(
    "name", ["notes-first-rows.csv", "text-columns.csv", "count-first-line.txt"]
)
def test_ordinary_files(cli, name):
    _, out, err = cli("ground-state", "--bonds", FILES / name, "--format", "json")
    found = json.loads(out)
    assert (found["L"], found["M"], found["energy"]) == (3, 4, "-10.301")
    columns = [f"column {title!r}" for title in ("note", "type", "who", "more") if "csv" in name]
    assert [entry["column"] for entry in found.get("skipped", [])] == columns
    assert all(f"skipped {column}: it holds neither" in err for column in columns)


@pytest.mark.parametrize(
    ("content", "named"),
    [
        ("2 2\n" + LINES, []),
        ("2\n" + LINES, []),
        ("4,,\n" + LINES.replace(" ", ","), []),
        (LINES + "end\n", ["line 5: words, not a row of numbers ('end')"]),
        (LINES + "2 0 1\n", ["line 5: a bond that is given again counts once"]),
        (LINES + "0 3 0\n", ["line 5: a coupling of 0 that is not on the grid"]),
        (LINES.replace("2\n", "2 # strong\n"), ["the last words in line 2: a comment"]),
        (LINES.replace("\n", " ferro\n"), ["the last words in lines 1 to 4: they stand beyond"]),
        ("".join(f"bond {line}\n" for line in LINES.splitlines()), ["column 1: it holds neither"]),
        ("a b c\n" + LINES, ["line 1: 'a b c' does not name i, j and J"]),
        ('i,x,j,J\n0,run #3,2,1\n1,"a\nb",3,2\n0,,1,3\n2,1 of 2,3,-.5', ["column 'x'"]),
    ],
)
def test_what_is_skipped_is_named(read, content, named):
    lattice = pickle.loads(pickle.dumps(read(content)))
    assert lattice == PLAQUETTE
    for entry, words in zip(lattice.source.skipped, named, strict=True):
        assert str(entry).startswith(words)


def test_fields_under_their_own_name(read):
    expected = BondLattice([[1, 2]], [[3], ["-0.5"]], [[0, 7], [0, 0]])
    assert read("i j J\n" + LINES + "\nsite h\n1 7\n") == expected
    assert read("i h\n1 7\n# i j J\n" + LINES) == expected
    assert read("i,j,J,h\n" + LINES.replace(" ", ",") + "1,1,,7\n") == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ((FILES / "h-column.csv").read_text(), "line 2: column 'h': a bond has two sites"),
        ("u v weight bias\n0 1 1 2\n", "line 2: column 'bias': a bond has two sites"),
        ("i,j,J\n#REF!,2,1\n1,3,2\n", "line 2: a site = '#REF!' is not a number"),
        ("i,j,J\n0,NA,NA\n1,3,2\n", "line 2: a site = 'NA' is not a number"),
        ("i j n J w\n0 2 1 1 1\n", "line 2: expected i j J"),
        ("i j J dJ\n0 2 1 .1\n1 3 .1\n", "line 3: a cell is missing, and blanks do not show which"),
        ("i  j  J   dJ\n0  2  1   .1\n1  3      .1\n", "line 3: J is missing"),
        ("0 1 1 1\n1 0 1 1\n1 1 0 1\n1 1 1 0\n", r"J\[.\]\[.\]: .* not neighbours .* --graph"),
        ("0 1 0 1\n1 0 1 0\n0 1 0 1\n2 0 1 0\n", "neither symmetric nor one triangle"),
        ("a b 1\nb c 1\n", "line 1: .*--graph"),
        ((FILES / "triangular.txt").read_text(), "not neighbours .*--graph"),
        (
            (FILES / "count-first-line.txt").read_text().replace("5 9 0.133\n", ""),
            "line 1: 17 counts neither the 12 sites of 3 × 4 nor the 16 lines",
        ),
    ],
    ids=lambda text: text[:24],
)
def test_a_refusal_names_the_true_cause(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_a_count_of_lines_adds_no_spins(read):
    square = glass(4, 4, "open", "Gaussian", 1)
    assert read("24\n" + lines_of(square.bonds())) == square


@pytest.mark.parametrize("keywords", [{}, {"size": (2, 4), "boundary": "torus"}])
def test_a_wrapped_side_of_two(keywords):
    lattice = BondLattice.from_file(FILES / "torus2x4.txt", **keywords)
    assert lattice == BondLattice.uniform(Lattice(2, 4, "torus"))
    assert ground_state(lattice).energy == -16


@pytest.mark.parametrize("size", [(2, 2), (2, 3), (4, 2)])
@pytest.mark.parametrize("boundary", ["open", "cylinder", "periodic,open", "torus"])
def test_both_bonds_of_a_side_of_two_keep_their_values(read, size, boundary):
    lattice = glass(*size, boundary, "Gaussian", 3)
    bonds = list(lattice.bonds())
    both_ends = bonds + [(j, i, J) for i, j, J in bonds]
    for listed in bonds, bonds[::-1], both_ends:
        assert read(lines_of(listed), size=size) == lattice
        assert read(lines_of(listed), size=size, boundary=boundary) == lattice


def test_a_matrix_that_is_a_grid(read):
    lattice = BondLattice.from_file(FILES / "J-matrix.txt")
    assert lattice == BondLattice.from_file(FILES / "text-columns.csv")
    assert read("0 3 1 0\n0 7 0 2\n0 0 0 -.5\n0 0 0 0\n") == read(LINES + "1 1 7\n")


def test_an_array_of_both_directions():
    lowest = ground_state(lattice := BondLattice.from_file(FILES / "couplings.npy"))
    assert (lattice.boundary, lowest.energy, lowest.degeneracy) == ("torus", -95, 2)


def test_sites_without_a_bond_are_counted(read):
    assert "lonely" not in read(LINES).settings()
    assert read(LINES + "4 4 1\n", size=(4, 2)).source.lonely == 3
    assert read("0 2 1\n", size=(3, 3), boundary="torus").settings()["lonely"] == 7
