"""`verify --formal` on the real sources, and on copies that were made false."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time

import psutil
import pytest

from ising_exact.verifier import Claim, Eq, cn, dn, k, sn, u, v
from ising_exact.verifier.formal import run
from ising_exact.verifier.formal.build import CoqBuild, CoqRefusal
from ising_exact.verifier.formal.names import SOURCES
from ising_exact.verifier.formal.statements import statement_of

ASK = """
From mathcomp Require Import all_ssreflect all_algebra.
From Ising Require Import Statement lines.Plane lines.Jacobi.
Local Open Scope ring_scope.
Goal forall (F : numClosedFieldType) (p : plane F), {}.
Proof. move=> F p; by_jacobi F. Qed.
"""


def test_coq_checks_the_lines_that_are_judged_and_leaves_the_sources_alone(cli):
    before = set(SOURCES.rglob("*"))
    status, out, _ = cli("verify", "--formal", "--only", "D.6,II.4", "--format", "json")
    found = json.loads(out)
    assert status == 0
    assert found["coq"]["theorems"] == ["D_6_1", "D_6_2", "D_6_text_1", "D_6_text_2"]
    assert [claim["formal_checked"] for claim in found["claims"]] == [False] * 2 + [True] * 4
    assert {path.suffix for path in set(SOURCES.rglob("*")) - before} <= {".pyc", ""}


def test_an_admitted_theorem_fails_the_run(cli, tmp_path, monkeypatch):
    (tmp_path / "lines/generated").mkdir(parents=True)
    (tmp_path / "lines/generated/Section2.v").write_text("Theorem II_22 : False. Admitted.")
    monkeypatch.setattr(run, "SOURCES", tmp_path)
    status, out, err = cli("verify", "--formal", "--only", "II.22", "--format", "summary")
    assert status == 1
    assert "REFUSED" in out and "II_22 is not closed" in err


def test_the_generated_proof_fails_for_a_false_claim_and_without_a_hypothesis(tmp_path):
    build = CoqBuild(shutil.copytree(SOURCES, tmp_path / "sources"), tmp_path / "build", workers=2)
    list(build.compile(["lines.Jacobi"])[1])

    def prove(sign, without=None):
        right = (cn(u - v) - cn(u + v)) / (dn(u - v) + sign * dn(u + v))
        found = statement_of(Claim("mine", Eq(k * sn(u) * sn(v), k * right)))
        given = [text for text in found.hypotheses if text != without]
        build.answer(ASK.format(" -> ".join([*given, *found.equations])))

    prove(1)
    for arguments in ((-1,), (1, "adds u v"), (1, "dn (u - v) + dn (u + v) != 0")):
        with pytest.raises(CoqRefusal):
            prove(*arguments)


def test_ctrl_c_ends_coq_and_leaves_no_folder(tmp_path, interruptible):
    command = [sys.executable, "-m", "ising_exact", "verify", "--formal", "--only", "II.22"]
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True) as job:
        while job.poll() is None and not list(tmp_path.glob("*/Statement.log")):
            time.sleep(0.05)
        children = psutil.Process(job.pid).children()
        job.send_signal(signal.SIGINT)
        assert (job.stderr.read(), job.wait()) == ("ising-exact: interrupted\n", 130)
    assert not any(child.is_running() for child in children)
    assert list(tmp_path.iterdir()) == []
