"""A seeded sample of the mutants. `make mutants` runs them all."""

from random import Random

import pytest

from ising_exact.verifier import Check, Claim, Eq, Outcome, cn, dn, judging, sn, u
from ising_exact.verifier.mutation.changes import mutants_of
from ising_exact.verifier.mutation.survey import Fate, main, true_form, try_all, try_mutant
from ising_exact.verifier.paper import paper_claims

CLAIMS = [claim for claim in paper_claims() if not claim.is_definition]


def test_signs_numbers_and_functions_are_changed():
    found = {mutant.equation for mutant in mutants_of(Eq(sn(2 * u) ** 2 + dn(u), 1))}
    assert found >= {
        Eq(sn(2 * u) ** 2 - dn(u), 1),
        Eq(sn(3 * u) ** 2 + dn(u), 1),
        Eq(sn(2 * u) ** 3 + dn(u), 1),
        Eq(cn(2 * u) ** 2 + dn(u), 1),
        Eq(sn(2 * u) ** 2 + dn(u), -1),
    }


@pytest.mark.parametrize("claim", Random(3).sample(CLAIMS, 40), ids=lambda claim: claim.equation)
def test_a_sample_of_mutants_is_rejected(claim):
    mutant = Random(claim.text).choice(mutants_of(true_form(claim)))
    trial = try_mutant(claim, mutant)
    assert trial.fate is not Fate.SURVIVED, str(trial)


@pytest.mark.parametrize("method", judging.JUDGES)
def test_a_judge_that_accepts_everything_is_caught(method, monkeypatch):
    monkeypatch.setitem(judging.JUDGES, method, lambda *_: Check(method, Outcome.HOLDS, ""))
    odd = Claim("mine", Eq(sn(-u, evaluate=False), -sn(u)))
    assert {trial.fate for trial in try_all(odd)} == {Fate.SURVIVED}


def test_the_command(capsys):
    assert main(["II.22"]) == 0
    assert "0  SURVIVED" in capsys.readouterr().out
    assert main(["E.1"]) == 2
