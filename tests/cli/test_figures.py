import sys

import pytest

from ising_exact import InputError, Lattice, density_of_states
from ising_exact.cli.figure import figure_file
from ising_exact.plots import plot_density_of_states

# Each would take minutes, so a refusal shows that no work was begun.
LONG_JOBS = [
    ("dos", 128, 128, "--plot"),
    ("thermo", 8192, 8192, "--T", "2:2.5:100", "--plot"),
    ("finite-size", 4096, 4096, "--T", "2.26:2.28:100", "--plot"),
    ("zeros", 48, 48, "--plot"),
    ("plot", "u-plane", 200, 200, "-o"),
]


@pytest.mark.parametrize(
    ("arguments", "name", "magic"),
    [
        (("dos", 3, 3), "g.svg", b"<?xml"),
        (
            ("thermo", 3, 3, "--beta", "0:1:3", "--only", "ln_Z,entropy_per_site"),
            "t.PNG",
            b"\x89PNG",
        ),
        (("finite-size", 3, 3, "--T", "critical", "--only", "x,corner"), "f.pdf", b"%PDF"),
        (("zeros", 3, 3, "--variable", "sinh2K"), "z.png", b"\x89PNG"),
    ],
)
def test_plot_adds_a_figure_and_leaves_the_output_alone(cli, tmp_path, arguments, name, magic):
    assert cli(*arguments, "--plot", tmp_path / name) == cli(*arguments)
    assert [path.name for path in tmp_path.iterdir()] == [name]
    assert (tmp_path / name).read_bytes().startswith(magic)


def test_the_u_plane_command_draws_what_was_asked(cli, tmp_path):
    path = tmp_path / "u.svg"
    options = ("--k", "5/3", "--eta", "1.2", "--n", 2, "--contour", "circles", "--dpi", 30)
    assert cli("plot", "u-plane", "3x4", *options, "-o", path)[:2] == (0, "")
    text = path.read_text()
    assert r"$k$ = 1.667, $\eta$ = 1.2 $\eta_\mathrm{iso}$, $M$ = 4" in text
    assert "$L$ = 3, $M$ = 4, $n$ = 2" in text


@pytest.mark.parametrize("job", LONG_JOBS, ids=lambda job: job[0])
def test_a_figure_that_cannot_be_made_is_refused_first(refusal, tmp_path, monkeypatch, job):
    assert ".png, .pdf or .svg" in refusal(*job, tmp_path / "figure.doc")
    assert "folder does not exist" in refusal(*job, tmp_path / "missing" / "figure.png")
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "pip install" in refusal(*job, tmp_path / "figure.png")
    assert not any(tmp_path.iterdir())


def test_the_functions_say_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(InputError, match=r"\[plot\]"):
        plot_density_of_states(density_of_states(Lattice(2, 2)))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--k", "0"), "positive"),
        (("--k", "0,6"), "comma"),
        (("--k", "1e99"), "1e50"),
        (("--eta", "2"), "between 0 and 2"),
        (("--n", "0"), "at least 1"),
        (("--dpi", "1e9"), "at most"),
        (("4", "5000"), "at most 200"),
    ],
)
def test_bad_u_plane_options(refusal, tmp_path, arguments, cause):
    assert cause in refusal("plot", "u-plane", *arguments, "-o", tmp_path / "u.png")
    assert not any(tmp_path.iterdir())


def test_a_failed_drawing_leaves_the_old_file(tmp_path):
    path = tmp_path / "figure.png"
    path.write_text("old")
    with pytest.raises(ValueError, match="frac"), figure_file(str(path)) as (ax,):
        ax.set_title(r"$\frac$")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
