"""The build and its gate, on small sources of their own."""

import psutil
import pytest

from ising_exact.errors import InputError
from ising_exact.verifier.formal.build import INSTALL, CoqBuild, CoqRefusal
from ising_exact.verifier.formal.gate import require_closed

TRUE = "Theorem sound : 1 + 1 = 2. Proof. reflexivity. Qed.\n"
USES_BASE = "Require Import Ising.inner.Base. Theorem top : 1 + 1 = 2. Proof. exact sound. Qed."
ENDLESS = "Goal True. do 1000000 (do 1000000 idtac). Abort."


@pytest.fixture
def built(tmp_path):
    """Writes the modules that it is given, and gives the build and what was compiled."""

    def build(**texts):
        for name, text in texts.items():
            path = tmp_path / "sources" / f"{name.replace('_', '/')}.v"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.unlink() if text is None else path.write_text(text)
        found = CoqBuild(tmp_path / "sources", tmp_path / "build", workers=2)
        return found, list(found.compile(found.modules)[1])

    return build


def test_only_what_changed_is_compiled_again_with_all_that_imports_it(built, tmp_path):
    assert len(built(inner_Base=TRUE, Top=USES_BASE, Apart=TRUE)[1]) == 3
    assert built()[1] == []
    assert built(inner_Base=TRUE + "(* changed *)")[1] == ["inner.Base", "Top"]
    assert {path.suffix for path in (tmp_path / "sources").rglob("*.*")} == {".v"}


def test_a_false_theorem_is_refused_by_file_and_line_and_again_the_next_time(built):
    built(inner_Base=TRUE, Top=USES_BASE)
    for change in ({"inner_Base": "\n" + TRUE.replace("= 2", "= 3")}, {}):
        with pytest.raises(CoqRefusal, match=r'inner/Base.v", line 2'):
            built(**change)


def test_a_deleted_source_no_longer_serves_its_importers(built):
    built(inner_Base=TRUE, Top=USES_BASE)
    with pytest.raises(CoqRefusal, match=r"Top\.v"):
        built(inner_Base=None)


def test_a_circle_of_imports_is_named(built):
    with pytest.raises(CoqRefusal, match="import one another"):
        built(A="Require Ising.B.", B="Require Ising.A.")


def test_a_missing_library_gives_the_install_command(built):
    with pytest.raises(InputError, match=INSTALL):
        built(A="From mathcomp Require absent.")


def test_a_refusal_ends_the_other_processes(built):
    with pytest.raises(CoqRefusal):
        built(A=ENDLESS, B="Check absent.")
    assert [job for job in psutil.Process().children() if job.name() == "coqc"] == []


def test_the_gate_passes_closed_theorems_and_no_absent_one(built):
    build, _ = built(inner_Base=TRUE, Top=USES_BASE)
    require_closed(build, {"Top": ["top"], "inner.Base": ["sound"]})
    with pytest.raises(CoqRefusal, match=r"Top\.absent was not found"):
        require_closed(build, {"Top": ["top", "absent"]})


@pytest.mark.parametrize(
    "hole",
    [
        "Axiom hole : False.",
        "Lemma hole : False. Admitted.",
        "Unset Guard Checking. Fixpoint f (n : nat) : False := f n. Definition hole := f 0.",
    ],
)
def test_the_gate_names_a_theorem_that_rests_on_a_hole_in_another_file(built, hole):
    top = f"Require Import Ising.Base. {TRUE} Theorem unsound : 1 = 0. Proof. case hole. Qed."
    build, _ = built(Base=hole, Top=top)
    with pytest.raises(CoqRefusal, match=r"Top.unsound is not closed. Axioms:\s+Base\."):
        require_closed(build, {"Top": ["sound", "unsound", "sound"]})
