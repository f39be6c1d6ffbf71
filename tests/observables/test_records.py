"""Results in everyday Python."""

import dataclasses
import json
import math
import pickle
from decimal import Decimal
from fractions import Fraction
from functools import partial

import mpmath
import numpy as np
import pandas as pd
import pytest
import sympy
from flint import acb, arb

import ising_exact as ie
from ising_exact.elliptic import UPlane

LATTICE = ie.Lattice(6, 5)


@pytest.fixture(scope="module")
def sweep():
    return ie.thermodynamics(LATTICE, T="0,2.0,critical", digits=50)


def test_a_sweep_is_a_list_with_columns_of_floats(sweep):
    assert isinstance(sweep, list) and type(sweep[0]) is ie.Thermodynamics
    assert sweep.energy_per_site.dtype == np.float64
    assert sweep.energy_per_site.tolist() == [float(state.energy_per_site) for state in sweep]
    assert sweep[::2].ln_Z.tolist() == [math.inf, float(sweep[2].ln_Z)]
    assert pickle.loads(pickle.dumps(sweep)).T.tolist() == sweep.T.tolist()
    with pytest.raises(AttributeError, match="holds T, beta, ln_Z"):
        _ = sweep.magnetisation


def test_pandas_gets_the_columns_of_the_command(sweep):
    frame = pd.DataFrame(sweep)
    names = list(sweep[0].as_dict())
    may_sort = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
    assert list(frame) == names or (may_sort and list(frame) == sorted(names))
    assert set(frame.dtypes) == {np.dtype(float)}
    assert frame["specific_heat_per_site"].tolist() == sweep.specific_heat_per_site.tolist()
    assert pd.Series(sweep[1])["T"] == 2
    terms = pd.DataFrame(ie.finite_size(LATTICE, T="2.0,critical", only="corner"))
    assert terms["corner"].isna().tolist() == [False, True]
    assert pd.DataFrame(ie.fisher_zeros(ie.Lattice(2, 2)))["multiplicity"].sum() == 4


def test_a_result_is_still_one_object(sweep):
    state = sweep[1]
    assert np.array(sweep).shape == (3,) and np.array(sweep)[1] is state
    assert len({state, sweep[2], pickle.loads(pickle.dumps(state))}) == 2


@pytest.mark.parametrize(
    ("compute", "other"),
    [
        (partial(ie.thermodynamics, LATTICE, T=2), {"J": -1}),
        (partial(ie.thermodynamics, LATTICE, T=[0, 2]), {"digits": 16}),
        (partial(ie.finite_size, LATTICE, T="critical"), {"T": 2}),
        (partial(ie.scaling, 1, digits=5), {"boundary": "torus"}),
        (partial(ie.correlations, LATTICE, T=2), {"source": (0, 1)}),
        (partial(ie.fisher_zeros, ie.Lattice(3, 3)), {"variable": "beta"}),
        (partial(ie.ground_state, LATTICE), {"J": 2}),
        (partial(ie.density_of_states, LATTICE), {"joint": True}),
        (partial(ie.contour_partition_function, ie.Lattice(2, 2), 0.5, t=0.25), {"t": 0.3}),
        (partial(ie.check, "sn(u)^2 + cn(u)^2 == 1"), None),
    ],
    ids=lambda one: getattr(getattr(one, "func", None), "__name__", ""),
)
def test_one_question_has_equal_answers(compute, other):
    result = compute()
    assert result == compute() == pickle.loads(pickle.dumps(result))
    assert other is None or result != compute(**other)


def test_balls_go_into_numpy_testing(sweep):
    ln_Z, Z = sweep[1].ln_Z, ie.partition_function(LATTICE, K=0.4 + 0.1j)
    np.testing.assert_allclose(float(ln_Z), ln_Z, rtol=1e-15)
    np.testing.assert_allclose([state.ln_Z for state in sweep], sweep.ln_Z)
    np.testing.assert_allclose(Z, complex(Z))
    with pytest.raises(AssertionError):
        np.testing.assert_allclose(float(ln_Z) + 1e-5, ln_Z)
    assert np.isclose(ln_Z, float(ln_Z)) and np.isfinite(ln_Z)
    assert float(ln_Z) == pytest.approx(ln_Z)
    assert isinstance(np.float64(2) * ln_Z, arb) and isinstance((np.ones(2) * ln_Z)[0], arb)
    assert np.array([ln_Z], dtype=object)[0] is ln_Z


def test_a_result_is_still_a_dataclass(sweep):
    state = sweep[1]
    assert dataclasses.is_dataclass(state)
    assert "ln_Z" in [field.name for field in dataclasses.fields(ie.Thermodynamics)]
    assert dataclasses.asdict(state)["digits"] == 50
    assert dataclasses.replace(state, digits=3).as_dict()["T"] == "2.00"
    with pytest.raises(dataclasses.FrozenInstanceError):
        state.ln_Z = None


def test_every_ball_in_a_result_has_manners(sweep):
    balls = [
        sweep[1].ln_Z,
        ie.finite_size(LATTICE, T=3, digits=50).bulk,
        ie.density_of_states(LATTICE).ln_g(50)[1],
        ie.fisher_zeros(ie.Lattice(3, 3), digits=50)[0].value.imag,
        ie.partition_function(LATTICE, K=0.4, digits=50).real,
    ]
    for ball in pickle.loads(pickle.dumps(balls)):
        assert isinstance(ball, arb) and f"{ball:.4f}" == f"{float(ball):.4f}"
        assert len(str(ball).split()[0].lstrip("[0.").replace(".", "")) >= 49


@pytest.mark.parametrize("name", ["T", "beta"])
def test_the_temperature_of_a_result_can_be_given_back(name):
    rough = pickle.loads(pickle.dumps(ie.finite_size(LATTICE, T="1/3,critical,inf", digits=5)))
    again = ie.finite_size(LATTICE, digits=40, **{name: [getattr(one, name) for one in rough]})
    exact = ie.finite_size(LATTICE, T="1/3,critical,inf", digits=40)
    assert [one.as_dict() for one in again] == [one.as_dict() for one in exact]


def test_it_keeps_its_value_under_other_couplings():
    critical = ie.thermodynamics(LATTICE, T="critical")
    assert ie.thermodynamics(LATTICE, T=critical.T, J=2).as_dict()["T"] == "2.26918531421302"
    assert ie.thermodynamics(LATTICE, T=critical.beta).as_dict()["T"] == "0.440686793509772"


@pytest.mark.parametrize(
    "number",
    ["3/8", 0.375, Fraction(3, 8), Decimal("0.375"), np.float32(0.375), np.array(0.375), 0.375 + 0j,
     mpmath.mpf(0.375), mpmath.mpc(0.375), sympy.Float(0.375), sympy.Rational(3, 8), arb(0.375),
     acb(0.375)],
    ids=lambda number: type(number).__name__,
)  # fmt: skip
def test_every_function_takes_every_kind_of_number(number):
    state = ie.thermodynamics(LATTICE, T=number, J=number, digits=30)
    assert (state.as_dict()["T"].rstrip("0"), state.Jh) == ("0.375", Fraction(3, 8))
    assert str(ie.partition_function(LATTICE, K=number)) == str(
        ie.partition_function(LATTICE, K="3/8")
    )
    assert UPlane(number, "1/3").z == 0.375


@pytest.mark.parametrize("inf", [math.inf, np.float32("inf"), mpmath.inf, sympy.oo, arb.pos_inf()])
def test_and_every_kind_of_infinity(inf):
    assert ie.thermodynamics(LATTICE, T=inf).beta == 0


@pytest.mark.parametrize("command", ["thermo", "finite-size"])
def test_json_says_what_was_asked(cli, command):
    (entry,) = json.loads(
        cli(command, 4, 3, "--T", 2, "--Jh", "-0.50", "--Jv", "1/3", "--format", "json").out
    )
    asked = {"L": 4, "M": 3, "boundary": "open", "Jh": "-0.5", "Jv": "1/3"}
    assert {key: entry[key] for key in asked} == asked


def test_an_offset_may_cancel_the_critical_value(cli):
    # β_c = 0.44068679350977151261630466248989615451408016413081770537664780…
    status, out, _ = cli(
        "thermo", 2, 2, "--beta", "critical-0.44068679350977151261630", "--only", "ln_Z"
    )
    assert (status, out.split()[3]) == (0, "4.66248989615451e-24")
    assert "negative" in cli("thermo", 2, 2, "--beta", "critical-0.44068679350977151261631").err
