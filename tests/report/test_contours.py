"""The figures of the contour judge's paths."""

import re
from xml.etree import ElementTree

from ising_exact.report.contours import contour_figures
from ising_exact.verifier import Regime
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.judges.contour import liouville
from ising_exact.verifier.judges.contour.cases import cases_of
from ising_exact.verifier.judges.contour.paths import Edge, Ring
from ising_exact.verifier.paper import select


def drawn(figure, kind):
    return ElementTree.fromstring(figure.svg).findall(f"*[@class='{kind}']")


def test_each_regime_has_a_figure_that_names_the_poles():
    *cells, quadrant = contour_figures()
    assert [figure.title.split(",")[0].lower() for figure in cells] == [r.value for r in Regime]
    for figure in cells:
        labels = set(ElementTree.fromstring(figure.svg).itertext())
        assert labels >= {"η", "−η", "iK′ − η", "u₁", "−u₁", "u₄", "−u₄", "iK′"}
    assert "quadrant" in quadrant.title


def test_a_figure_needs_nothing_from_outside_and_stays_in_its_frame():
    for figure in contour_figures():
        assert not re.search(r"<script|href|url\(|nan|inf", figure.svg)
        for path in drawn(figure, "edge") + drawn(figure, "ring"):
            assert all(0 <= float(x) <= 560 for x in re.findall(r"-?[\d.]+", path.get("d")))


def test_the_paths_are_those_that_the_judge_follows(monkeypatch):
    followed, read = set(), liouville._Comparison._read

    def recording(self, path, *others):
        followed.add((path.centre, path.scale) if isinstance(path, Ring) else path)
        return read(self, path, *others)

    monkeypatch.setattr(liouville._Comparison, "_read", recording)
    claim = next(claim for claim in select("III.29")[0] if not claim.is_definition)
    cases = cases_of(Problem.of(claim.statement, claim.domain), 50, 0)
    for figure, case in zip(contour_figures()[:4], cases, strict=False):
        followed.clear()
        liouville.compare_on_cover(case, "u")
        edges = sum(isinstance(path, Edge) for path in followed)
        assert len(drawn(figure, "edge")) == edges >= 12
        assert len(drawn(figure, "ring")) == len(followed) - edges >= 12
