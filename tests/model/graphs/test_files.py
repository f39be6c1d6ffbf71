from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from ising_exact import InputError
from ising_exact.model.graphs.files import from_file
from ising_exact.model.graphs.objects import from_graph
from tests.tables import FILES

BONDS = {(0, 1): 1, (1, 2): Fraction(-1, 2), (0, 2): 2, (2, 3): 3}
LINES = "0 1 1\n1 2 -0.5\n2 0 2\n2 3 3\n"
WORDS = "z y 1\ny x -0.5\nx z 2\nx w 3\n"
MATRIX = np.array([[0, 1, 2, 0], [1, 0, -0.5, 0], [2, -0.5, 0, 3], [0, 0, 3, 0]])


@pytest.fixture
def read(tmp_path):
    def from_text(content):
        (tmp_path / "f").write_text(content, "utf-8")
        return from_file(tmp_path / "f")

    return from_text


@pytest.mark.parametrize(
    ("content", "labels", "note"),
    [
        (LINES, range(4), "read as lines a b J: 4 sites, 4 bonds, 0 fields"),
        ("\ufeffSample number 12\n" + LINES, range(4), "skipped line 1"),
        ("4\n" + LINES + "1 0 1\n", range(4), "line 6: a bond that is given again counts once"),
        ("6 4\n" + LINES, range(6), "added 2 free spins"),
        ("2 2\n" + LINES, range(4), "the sides of a lattice"),
        ("5 4\n1 2 1\n2 3 -.5\n3 1 2\n3 4 3\n", range(1, 6), "added 1 free spin"),
        ("J;from;to\n1;-4;10\n-0,5;10;20\n2;20;-4\n3;20;99", (-4, 10, 20, 99), ""),
        (WORDS, "zyxw", "the labels are text, such as 'z' in line 1"),
        (WORDS.replace("w", "Z"), "zyxZ", "'z' and 'Z' are two sites"),
        ("L = 4\n# glass\n" + WORDS, "zyxw", "line 1: words"),
        ("A glass of 4 sites\n4 4\n" + WORDS, "zyxw", "line 1: words"),
        ("source,target,weight\n" + WORDS.replace(" ", ","), "zyxw", ""),
        ("a b J\n" + WORDS.replace("z", "a").replace("y", "b"), "abxw", "line 1: 'a b J'"),
        (LINES.replace("0 ", "hub ").replace("1 ", "b "), ("hub", "b", "2", "3"), ""),
        (LINES.replace("2 3", "2 03"), ("0", "1", "2", "03"), "'03' in line 4"),
        (WORDS.replace("z", "(0,1)").replace("x", "(1, 1)"), ("(0,1)", "y", "(1, 1)", "w"), ""),
        ("4\n0 1 2 0\n0 0 -.5 0\n0 0 0 3\n0 0 0 0\n", range(4), "read as a matrix"),
        (pd.DataFrame(MATRIX).to_csv(), range(4), ""),
        (pd.DataFrame(MATRIX).to_csv(index=False), range(4), ""),
        (pd.DataFrame(MATRIX, list("abcd"), list("abcd")).to_csv(), "abcd", ""),
    ],
)
def test_files_of_one_graph(read, content, labels, note):
    terms = read(content)
    assert terms[:3] == (tuple(labels), BONDS, (0,) * len(labels))
    assert note in "\n".join(terms.notes)


def test_what_libraries_write(tmp_path):
    graph, path = nx.grid_2d_graph(2, 3), tmp_path / "f.npy"
    graph.edges[(0, 0), (0, 1)]["weight"] = 0.1
    for data in True, False:
        nx.write_edgelist(graph, path, data=data)
        edges = [(str(a), str(b), J if data else {}) for a, b, J in graph.edges(data=True)]
        assert from_file(path)[:3] == from_graph(edges)[:3]
    for save in np.save, np.savetxt:
        for array in MATRIX, [(*pair, float(J)) for pair, J in BONDS.items()]:
            save(path, array)
            assert from_file(path)[:2] == ((0, 1, 2, 3), BONDS)
    np.save(path, MATRIX.astype(object))
    with pytest.raises(InputError, match="not an array of numbers"):
        from_file(path)


def test_fields_and_bare_edges(read):
    assert read(WORDS + "v v 7\n").fields == (0, 0, 0, 0, 7)
    assert read("i j J\n" + LINES + "site h\n1 7\n").fields == (0, 7, 0, 0)
    for content in "0 1\n1 2\n2 0\n", "source,target\na,b\nb,c\nc,a\n", "a b\nb 2\n2 a\n":
        assert read(content).bonds == {(0, 1): 1, (1, 2): 1, (0, 2): 1}


def test_three_rows_of_three_say_what_they_are(read):
    matrix, bonds = read("0 1 2\n1 0 3\n2 3 0\n"), read("0 1 1\n0 2 2\n1 2 3\n")
    assert matrix[:3] == bonds[:3] == ((0, 1, 2), {(0, 1): 1, (0, 2): 2, (1, 2): 3}, (0, 0, 0))
    assert "taken as a matrix" in matrix.notes[1]
    assert "taken as bonds" in bonds.notes[1]
    assert read("i j J\n0 1 2\n1 0 2\n2 2 0\n").bonds == {(0, 1): 2}


def test_the_sample_files():
    grid = from_file(FILES / "text-columns.csv")
    for name in "J-matrix.txt", "count-first-line.txt", "notes-first-rows.csv":
        assert from_file(FILES / name)[:3] == grid[:3]
    edges = np.loadtxt(FILES / "triangular.txt") * [1, 1, -1]
    assert from_file(FILES / "triangular.txt", negate=True)[:3] == from_graph(edges)[:3]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (LINES + "1 0 2\n", "line 5: this bond is given two values"),
        (WORDS + "w z\n", "line 5: expected a b J"),
        ("w z\n" + WORDS, "line 1: expected a b J"),
        (WORDS + "w v one\n", "line 5: expected a b J"),
        ("i,j,J\nz,y,1\ny,x,(0.5)\nx,z,2\n", "line 3: expected a b J"),
        ("z,y,0.5-\ny,x,1\nx,z,2\n", "line 1: expected a b J"),
        (",1,2,0\n1,0,1,0\n2,1,0,3\n0,0,3,0\n", r"line 1: J\[0\]\[0\] is missing"),
        (WORDS + "w v nan\n", "line 5: J = 'nan'"),
        (LINES + "3 4\n", "line 5: expected . . J"),
        ("a,b,1\n,c,2\nb,c,1\nc,d,1\n", "line 2: a site is missing"),
        ("4 5\n" + LINES, "cut short"),
        ("9\n" + LINES, "cut short"),
        ("3 4\n" + LINES, "states 3 sites"),
        ("5 4\n" + WORDS, "states 5 sites"),
        ("2 2\n0 0 E 1\n", "--bonds"),
        ("p qubo 0 4 0 4\n" + LINES, "QUBO"),
        ("# nothing\n", "no bonds"),
    ],
)
def test_a_bad_file_names_its_cause(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)
