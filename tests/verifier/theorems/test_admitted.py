"""Each coded theorem refuses arguments of the wrong kind, and is true of all that it admits."""

from contextlib import suppress
from random import Random

import pytest

from ising_exact import InputError
from ising_exact.verifier.language.quantities import Loop, pole_order
from ising_exact.verifier.theorems.algebra.integers import NotProved
from ising_exact.verifier.theorems.algebra.terms import Statement, opened
from ising_exact.verifier.theorems.checker import checker, inside
from ising_exact.verifier.theorems.outside import arguments
from ising_exact.verifier.theorems.outside.arguments import Sort, sorted_arguments
from ising_exact.verifier.theorems.outside.listed import FORMS, Use, instance_of
from ising_exact.verifier.theorems.sampled import FalseStep, confirmed_points
from tests.effort import LONG
from tests.verifier.theorems import instances
from tests.verifier.theorems.instances import RANGES, STRANGERS
from tests.verifier.theorems.witness import is_true

TAKES = {
    Sort.NUMBER: {"number", "whole", "index", "variable"},
    Sort.WHOLE: {"whole", "index"},
    Sort.INDEX: {"index"},
    Sort.VARIABLE: {"variable"},
    Sort.MATRIX: {"square", "oblong"},
    Sort.SQUARE: {"square"},
    Sort.SQUARE_OR_EMPTY: {"square", "empty"},
    Sort.FACTOR: {"number", "whole", "index", "variable", "square"},
    Sort.POLYNOMIAL: {"polynomial"},
}
# Only the contour judge can take these, which is slow.
SLOW = {"simple_poles", "no_other_poles", "order_by_factors"}


def each_form(forms):
    return pytest.mark.parametrize("form", forms, ids=lambda form: form.__name__)


def drawn(form, random):
    return getattr(instances, form.__name__)(random)


def with_argument(use, place, value):
    """Counts the arguments as `sorted_arguments` does, through the tuples."""
    places = iter(range(100))

    def changed(part):
        if isinstance(part, tuple):
            return tuple(map(changed, part))
        return value if next(places) == place else part

    return Use(use.function, changed(use.arguments))


def instance(use):
    ranges = RANGES.get(use.function.__name__, ())
    return instance_of(use, inside(checker(odd_M=False).sizes, ranges)), ranges


def holds(formula, ranges, regimes, unsampled=None):
    """True, False, or None where it has no value. The checker would refuse the last."""
    ranges = tuple({limits[0]: tuple(limits) for limits in ranges}.values())
    try:
        if confirmed_points(Statement(formula, ranges), frozenset(regimes), False, 0):
            return True
    except FalseStep as reason:
        return None if "no value" in str(reason) else False
    if not opened(formula).has(Loop, pole_order):
        return unsampled
    return is_true(formula, ranges, regimes=tuple(regimes))


def hypotheses(found, outer):
    for formula, own in found.hypotheses:  # one over an empty range has no sample point
        yield holds(formula, (*outer, *own), found.regimes, unsampled=True)
    yield from (holds(f, on.ranges, on.regimes) for f, on in found.judged)


def conclusions(found, outer):
    return [holds(f, (*outer, *own), found.regimes) for f, own in found.conclusions]


@each_form(FORMS)
def test_an_argument_of_another_kind_is_refused(form):
    use = drawn(form, Random(0))
    for place, (sort, _) in enumerate(sorted_arguments(form, use.arguments)):
        wrong = [x for kind in STRANGERS.keys() - TAKES[sort] for x in STRANGERS[kind]]
        for value in (*wrong, arguments.p, arguments.q):
            if not (sort is Sort.WHOLE and value == 0):
                with pytest.raises(NotProved):
                    instance(with_argument(use, place, value))


@each_form([form for form in FORMS if LONG or form.__name__ not in SLOW])
def test_it_holds_where_its_hypotheses_do(form):
    for seed in range(3 if form.__name__ in SLOW else 20) if LONG else [1]:
        use = drawn(form, Random(seed))
        found, outer = instance(use)
        assert all(hypotheses(found, outer)), use.arguments
        assert all(conclusions(found, outer)), use.arguments


@each_form([form for form in FORMS if form.__name__ not in {*SLOW, "kaufman"}])
def test_no_argument_of_the_right_kind_makes_it_false(form):
    use = drawn(form, Random(2))
    changes = [
        (place, value)
        for place, (sort, _) in enumerate(sorted_arguments(form, use.arguments))
        for kind in sorted(TAKES[sort])
        for value in STRANGERS[kind]
    ]
    for change in changes if LONG else Random(0).sample(changes, 3):
        with suppress(NotProved, InputError):  # not admitted, or an index has no range
            found, outer = instance(with_argument(use, *change))
            if all(hypotheses(found, outer)):
                assert False not in conclusions(found, outer), change


def test_the_property_finds_a_matrix_for_a_number(monkeypatch):
    """Without the check of kinds, T = λ_μ would follow."""
    monkeypatch.setattr(arguments, "_is_of_sort", lambda *_: True)
    use = instances.spectra.shared_eigenvector(instances.P_chi, instances.C, instances.one)
    found, outer = instance(use)
    assert all(hypotheses(found, outer))
    assert conclusions(found, outer) == [False]


def test_arguments_are_not_given_by_name():
    with pytest.raises(TypeError, match="in order"):
        instances.matrices.reversal(A=instances.one)
