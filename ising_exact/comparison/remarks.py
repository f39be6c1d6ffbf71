"""What is worth saying about one quantity beside the verdict."""

from collections.abc import Iterator

import numpy as np

from ising_exact.comparison.dataset import Dataset, Floats
from ising_exact.comparison.result import ComparedQuantity
from ising_exact.comparison.verdict import is_too_good

# Without error bars, a row stands out if it is this many times as far off as nine in ten are.
_OUTLIER = 30
# A row outside the verdict is far off by its neighbours' errors, or else by the typical value.
_FAR_IN_ERRORS, _FAR_RELATIVE = 10, 0.25


def remarks(
    dataset: Dataset, name: str, one: ComparedQuantity, *, fails: bool, has_verdict: bool
) -> Iterator[str]:
    """The findings. The rows that a verdict leaves out also go into the ledger."""
    places, sizes = np.array(one.places), np.abs(one.deviations)
    if fails:
        judged = np.flatnonzero(np.isfinite(one.standard_errors))
        scores = np.abs(one._judged.values)
        worst = max(judged[scores == scores.max()], key=lambda row: abs(one.standard_errors[row]))
        yield (
            f"{name} disagrees: χ² per row is {one.chi2_per_row:.3g}, and "
            f"{dataset.where([places[worst]])} is off by {abs(one.standard_errors[worst]):.3g} "
            "standard errors"
        )
    if (certain := one.errors == 0).any():
        where = dataset.where(places[certain])
        yield f"{name} has an error of 0 in {where}, which the verdict leaves out"
    if has_verdict:
        yield from _outside_the_verdict(dataset, name, one)
    if one._judged.are_correlated:
        dataset.assumptions.append(
            f"the rows of {name} may share their samples, as its deviations are smooth: they "
            "do not add up to a disagreement"
        )
    if is_too_good(one._scores):
        yield (
            f"{name} lies far closer than its errors allow: they may be standard deviations, or "
            "the rows are correlated"
        )
    if one.chi2_per_row is None and one.rows >= 10:
        usual = float(np.quantile(sizes, 0.9, method="lower"))
        if (far := sizes > max(_OUTLIER * usual, 0.01 * np.abs(one.exact).max())).any():
            yield (
                f"{name} stands out in {dataset.where(places[far])}: it is off by "
                f"{sizes.max():.3g}, and nine rows in ten by less than {usual:.2g}"
            )


def _outside_the_verdict(dataset: Dataset, name: str, one: ComparedQuantity) -> Iterator[str]:
    places, sizes = np.array(one.places), np.abs(one.deviations)
    if not (outside := ~((one.errors > 0) & np.isfinite(one.errors))).any():
        return
    reason = "without an error above 0 it is compared, but the verdict leaves it out"
    dataset.ledger.skip(reason, places[outside], name)
    typical = float(np.abs(one.exact).mean())
    limits = np.full(one.rows, _FAR_RELATIVE * typical)
    if not outside.all():
        limits = _FAR_IN_ERRORS * _errors_nearby(one, ~outside) + 1e-4 * typical
    if (far := outside & (sizes > limits)).any():
        worst = np.argmax(np.where(far, sizes, 0))
        yield (
            f"{name} is far off in {dataset.where(places[far])}, outside the verdict: "
            f"{one.values[worst]:.4g} stands for {one.exact[worst]:.4g}"
        )


def _errors_nearby(one: ComparedQuantity, judged: np.ndarray) -> Floats:
    """For each row, the larger error of the judged rows next to it on either side."""
    order = np.argsort(one.x[judged])
    x, errors = one.x[judged][order], one.errors[judged][order]
    after = np.searchsorted(x, one.x)
    return np.asarray(np.maximum(*errors.take([after - 1, after], mode="clip")))
