from math import isnan, log

import pytest
from matplotlib.figure import Figure

from ising_exact import (
    InputError,
    Lattice,
    density_of_states,
    finite_size,
    fisher_zeros,
    thermodynamics,
)
from ising_exact.plots import (
    plot_density_of_states,
    plot_finite_size,
    plot_fisher_zeros,
    plot_thermodynamics,
)


@pytest.fixture
def ax():
    return Figure().add_subplot()


def test_a_sweep_is_drawn_in_order_without_its_infinities(ax):
    states = thermodynamics(Lattice(3, 3), T=[2, "inf", 0, 1])
    assert plot_thermodynamics(states, "ln_Z", ax=ax) is ax
    x, (frozen, *y) = ax.lines[0].get_data()
    assert list(x) == [0, 1, 2]
    assert isnan(frozen)
    assert y == [float(states[3].ln_Z), float(states[0].ln_Z)]
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("temperature $T$", r"$\ln Z$")


def test_several_sets_differ_in_more_than_colour(ax):
    for size in (2, 3):
        plot_thermodynamics(thermodynamics(Lattice(size, size), T="1,2"), ax=ax, lw=3)
    first, second = ax.lines
    assert first.get_marker() != second.get_marker()
    assert first.get_linestyle() != second.get_linestyle()
    assert second.get_linewidth() == 3
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["2 × 2 open", "3 × 3 open"]


def test_the_casimir_force_is_scaled_against_a_scaling_variable(ax):
    terms = finite_size(Lattice(6, 4), T="critical", digits=5)
    plot_finite_size(terms, ax=ax)
    plot_finite_size(terms, against="rho", ax=ax)
    plain, scaled = (line.get_xydata()[0] for line in ax.lines)
    assert plain[1] == float(terms.casimir_force)
    assert list(scaled) == pytest.approx([1.5, 16 * plain[1]])


def test_a_density_too_large_for_floats(ax):
    g = density_of_states(Lattice(1100, 1))
    energies, logarithms = plot_density_of_states(g, ax=ax).lines[0].get_data()
    assert list(energies) == list(g)
    assert max(logarithms) == log(g[1]) > 710


@pytest.mark.parametrize("lattice", [Lattice(3, 2), Lattice(2, 3, "cylinder"), Lattice(1, 1)])
def test_each_cell_of_a_joint_density_lies_at_its_energies(ax, lattice):
    g = density_of_states(lattice, joint=True)
    (image,) = plot_density_of_states(g, ax=ax).images
    cells, (left, right, bottom, top) = image.get_array(), image.get_extent()
    assert cells.count() == len(g)
    for (E_h, E_v), count in g.items():
        row = int(cells.shape[0] * (E_v - bottom) / (top - bottom))
        assert cells[row, int(cells.shape[1] * (E_h - left) / (right - left))] == log(count)


def test_zeros_with_their_multiplicities(ax):
    zeros = fisher_zeros(Lattice(3, 3))
    plot_fisher_zeros(zeros, ax=ax)
    assert [complex(*point) for point in ax.lines[-1].get_xydata()] == list(map(complex, zeros))
    assert [(text.get_text(), text.xy) for text in ax.texts] == [("×4", (-1, 0))]
    plot_fisher_zeros(fisher_zeros(Lattice(2, 3)), ax=ax)
    assert len(ax.patches) == 2


def test_refusals(ax):
    state = thermodynamics(Lattice(2, 2), T=1, only="ln_Z")
    with pytest.raises(InputError, match="choose from T, beta, ln_Z"):
        plot_thermodynamics(state, ax=ax)
    for plot in (plot_thermodynamics, plot_finite_size, plot_density_of_states, plot_fisher_zeros):
        with pytest.raises(InputError, match="expected"):
            plot([], ax=ax)


def test_the_critical_point_is_marked_and_a_divergence_is_not_bridged():
    terms = finite_size(Lattice(4, 4), T="2:2.5:4", only="corner,bulk")
    for name, gaps in (("corner", [False, False, True, False, False]), ("bulk", [False] * 4)):
        ax = Figure().add_subplot()
        for _ in range(2):
            plot_finite_size(terms, name, ax=ax)
        assert list(map(isnan, ax.lines[0].get_ydata())) == gaps
        (mark,) = ax.collections
        assert mark.get_segments()[0][0, 0] == pytest.approx(2.269185314213022)
