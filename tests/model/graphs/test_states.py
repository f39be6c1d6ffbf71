import numpy as np
import pandas as pd
import pytest

from ising_exact import InputError
from ising_exact.model.graphs.states import read_states

STATE, ROWS, LABELS = [1, -1, -1, -1], [[1, -1], [-1, -1]], ("d", "c", 0, (1, 2))
NAMED = dict(reversed([*zip(LABELS, STATE, strict=True)]))
GRID, GRAPH = (range(4), (2, 2), False), (LABELS, None, False)


def test_one_state():
    by_point = {divmod(k, 2): spin for k, spin in enumerate(STATE)}
    for spins in STATE, ROWS, np.array(ROWS, float), pd.DataFrame(ROWS), iter(ROWS), by_point:
        assert read_states(spins, *GRID) == (STATE, False)
    for spins in tuple(STATE), NAMED, pd.Series(NAMED), pd.Series(STATE):
        assert read_states(spins, *GRAPH) == (STATE, False)
    assert read_states([True, 0, 0, 0], LABELS, None, True) == (STATE, False)
    for spins in [STATE], np.array([STATE]):
        assert read_states(spins, range(4), (1, 4), False) == (STATE, False)


@pytest.mark.parametrize("count", [1, 2, 4])
def test_a_batch(count):
    flat, rows, named = [STATE] * count, [ROWS] * count, [NAMED] * count
    cases = [(x, GRID) for x in (flat, rows, np.array(rows), [np.array(ROWS)] * count)]
    cases += [(x, GRAPH) for x in (np.array(flat), named, pd.DataFrame(named), pd.DataFrame(flat))]
    for spins, model in [*cases, (np.array(flat) > 0, (LABELS, None, True))]:
        states, is_batch = read_states(spins, *model)
        assert (states.tolist(), states.dtype, is_batch) == (flat, np.int8, True)


@pytest.mark.parametrize("kind", ["SPIN", "BINARY"])
def test_the_samples_of_dimod(kind):
    dimod = pytest.importorskip("dimod")
    samples = dimod.SampleSet.from_samples([NAMED] * 2, "SPIN", 0).change_vartype(kind)
    model = LABELS, None, kind == "BINARY"
    for batch in samples, samples.samples():
        assert read_states(batch, *model)[0].tolist() == [STATE] * 2
    for one in samples.first, samples.first.sample, samples.samples()[0]:
        assert read_states(one, *model) == (STATE, False)


@pytest.mark.parametrize(
    ("spins", "model", "cause"),
    [
        ([1, 0, 1, 1], GRID, "a spin is 1 or -1, not 0"),
        (np.full((3, 4), 257), GRID, "a spin is 1 or -1, not 257"),
        ([[1], [1], [1], [1]], GRID, "2 rows of 2, or one list of 4"),
        ([STATE, STATE[1:]], GRAPH, "one list of 4"),
        ([], GRAPH, "one list of 4"),
        ("+---", GRAPH, "one list of 4"),
        (STATE, (LABELS, None, True), "0 or 1, not -1"),
        ({"d": 1}, GRAPH, "'c' has no value"),
        (NAMED | {"e": 1}, GRAPH, "'e' is not a site"),
    ],
)
def test_refusals(spins, model, cause):
    with pytest.raises(InputError, match=cause):
        read_states(spins, *model)
