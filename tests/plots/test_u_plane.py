import numpy as np
import pytest
from matplotlib.figure import Figure

from ising_exact import InputError
from ising_exact.elliptic import UPlane
from ising_exact.plots import plot_integrand, plot_u_plane
from ising_exact.plots.integrand import log_integrand

NEAR_ONE = "0." + "9" * 70


def integrand(p, L, M, n):
    return (1 - p.lam**L / p.exp_theta) / (1 - p.zeta**M / p.exp_i_omega) * p.chi**n * p.dgamma_du


def marked(ax, label):
    (line,) = (line for line in ax.lines if line.get_label().startswith(label))
    return [complex(x, y) for x, y in line.get_xydata()]


@pytest.mark.parametrize("k", ["1e-50", "0.6", NEAR_ONE, "1", "5/3", "1e50"])
@pytest.mark.parametrize("ratio", ["0.001", "1.999"])
def test_the_grid_matches_the_precise_integrand(k, ratio):
    plane = UPlane.from_modulus(k, eta_over_iso=ratio, digits=20)
    steps = np.linspace(-1.13, 1.11, 5)
    x, y = min(float(plane.real_K), 90) * steps, float(plane.K_prime) * steps
    fine = plane.with_digits(120)
    for (row, column), logarithm in np.ndenumerate(log_integrand(plane, 5, 6, 2, x, y)):
        value = integrand(fine.at(complex(x[column], y[row])), 5, 6, 2)
        assert abs(value / fine.context.exp(complex(logarithm)) - 1) < 1e-9


@pytest.mark.parametrize(("k", "L", "M"), [("0.6", 3, 4), ("5/3", 4, 3), ("1", 2, 2)])
def test_the_marks_are_the_zeros_and_poles(k, L, M):
    plane = UPlane.from_modulus(k, eta_over_iso="0.9", digits=20)
    ax = Figure().add_subplot()
    assert plot_integrand(plane, L, M, 2, resolution=20, ax=ax) is ax

    def pole_order(u):
        near, far = (abs(integrand(plane.at(u + step), L, M, 2)) for step in (1e-7, 1e-6))
        return round(plane.context.log10(near / far))

    assert {pole_order(u) for u in marked(ax, "poles")} == {1}
    assert {pole_order(u) for u in marked(ax, "zeros of")} == {-1}
    assert max(pole_order(u) for u in marked(ax, "other zeros")) < 0
    assert [text.get_text() for text in ax.texts] == [f"${pole_order(u)}$" for u in plane.poles]
    if not plane.is_critical:
        # An elliptic function has as many zeros as poles, so none is left unmarked.
        K, K_prime = float(plane.real_K), float(plane.K_prime)
        labels = ("poles", "zeros of", "other zeros", "pole of")
        marks = [u for label in labels for u in marked(ax, label)]
        inside = [u for u in marks if u.real > -0.999 * K and u.imag > -0.999 * K_prime]
        assert sum(map(pole_order, inside)) == 0


def test_the_points_carry_the_eigenvalues():
    plane = UPlane.from_modulus("0.95", eta_over_iso="3/4", digits=15)
    ax = plot_u_plane(plane, 4, ax=Figure().add_subplot())
    eigenvalues = {round(float(plane.at(u).lam.real), 6) for u in plane.u_mu(4)}
    assert {round(float(plane.at(u).lam.real), 6) for u in marked(ax, r"$\pm u")} == eigenvalues
    inverses = {round(1 / float(plane.at(u).lam.real), 6) for u in marked(ax, r"$1/\lambda")}
    assert inverses == eigenvalues
    assert "Re" in ax.get_xlabel()
    assert "Im" in ax.get_ylabel()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: plot_u_plane("0.6", 4), "expected a UPlane"),
        (lambda: plot_u_plane(UPlane("1/2", 3), 4), "ferromagnetic"),
        (lambda: plot_u_plane(UPlane.from_modulus("1e60"), 4), "1e50"),
        (lambda: plot_u_plane(UPlane.from_modulus(1), 4, ax=[]), "one Matplotlib Axes"),
        (lambda: plot_integrand(UPlane.from_modulus(1), 4, 4, contour="line"), "did you mean"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
