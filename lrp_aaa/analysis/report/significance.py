"""Wilcoxon's signed-rank test, the size of a difference, and Holm's correction."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from lrp_aaa.problem.instance import Floats

LEVEL = 0.05
_DECIMALS = 7  # gaps in percent that agree this far differ only by the order of a sum
_EXACT_UP_TO = 500


@dataclass(frozen=True)
class SignedRanks:
    """How often the first of two samples is lower, equal and higher, and the two-sided test."""

    lower: int
    equal: int
    higher: int
    lower_ranks: float
    higher_ranks: float
    p_value: float


@dataclass(frozen=True)
class Difference:
    """By how much the first of two samples is higher. One pair gives no interval."""

    estimate: float
    low: float | None = None
    high: float | None = None
    confidence: float | None = None


def signed_rank_test(first: Sequence[float], second: Sequence[float]) -> SignedRanks:
    """Test paired samples. Equal pairs are dropped, and tied differences share their mean rank."""
    differences = _differences(first, second)
    unequal = differences[differences != 0]
    ranks = stats.rankdata(np.abs(unequal))
    lower, higher = ranks[unequal < 0], ranks[unequal > 0]
    return SignedRanks(
        lower=len(lower),
        equal=len(differences) - len(unequal),
        higher=len(higher),
        lower_ranks=float(lower.sum()),
        higher_ranks=float(higher.sum()),
        p_value=_exact_p_value(ranks, min(lower.sum(), higher.sum()))
        if len(unequal) <= _EXACT_UP_TO
        else float(stats.wilcoxon(unequal).pvalue),
    )


def mean_difference(first: Sequence[float], second: Sequence[float]) -> Difference:
    """Return the mean of the paired differences, with Student's t interval."""
    differences = _differences(first, second)
    estimate = float(differences.mean())
    if len(differences) < 2:
        return Difference(estimate)
    error = differences.std(ddof=1) / np.sqrt(len(differences))
    margin = float(stats.t.ppf(1 - LEVEL / 2, len(differences) - 1) * error)
    return Difference(estimate, estimate - margin, estimate + margin, 1 - LEVEL)


def median_difference(first: Sequence[float], second: Sequence[float]) -> Difference:
    """Return the Hodges-Lehmann estimate, with the interval that the signed-rank test gives.

    The estimate is the median of the means of every two differences, each also with itself. The
    interval leaves out as many of these means at each end as the test's critical value allows.
    Equal pairs count, since dropping them would overstate the difference. Fewer than six pairs
    cannot reach 95%: they get their whole range, and its lower confidence.
    """
    differences = _differences(first, second)
    if len(differences) < 2:
        return Difference(float(differences[0]))
    one, other = np.triu_indices(len(differences))
    means = np.sort(differences[one] + differences[other]) / 2
    at_most = _rank_sum_distribution(len(differences))
    left_out = max(int(np.searchsorted(at_most, LEVEL / 2, "right")) - 1, 0)
    low, high = float(means[left_out]), float(means[-1 - left_out])
    return Difference(float(np.median(means)), low, high, 1 - 2 * float(at_most[left_out]))


def _differences(first: Sequence[float], second: Sequence[float]) -> Floats:
    differences: Floats = np.round(np.subtract(first, second), _DECIMALS)
    return differences


def _rank_sum_distribution(pairs: int) -> Floats:
    """Return the chance that the positive ranks sum to at most 0, 1, 2 and so on."""
    ranks = np.arange(1.0, pairs + 1)
    if pairs <= _EXACT_UP_TO:
        return np.cumsum(_chances(ranks))[::2]
    sums, spread = np.arange(ranks.sum() + 1), np.sqrt(np.square(ranks).sum()) / 2
    normal: Floats = stats.norm.cdf(sums + 0.5, ranks.sum() / 2, spread)
    return normal


def _exact_p_value(ranks: Floats, statistic: float) -> float:
    return min(1.0, 2 * float(_chances(ranks)[: round(2 * statistic) + 1].sum()))


def _chances(ranks: Floats) -> Floats:
    """Count the ways to sign the ranks. SciPy's exact distribution does not allow for ties."""
    chances: Floats = np.zeros(round(2 * ranks.sum()) + 1)  # by twice the sum: ranks may be halves
    chances[0] = 1
    for rank in ranks:
        chances = (chances + np.roll(chances, round(2 * rank))) / 2
    return chances


def fewest_to_decide(tests: int) -> int:
    """Return how many instances, all won by one side, get the first of these tests past Holm."""
    return math.floor(math.log2(2 * max(tests, 1) / LEVEL)) + 1


def holm(p_values: Sequence[float]) -> list[float]:
    """Return the p-values adjusted by Holm's step-down method, in their own order."""
    order = np.argsort(p_values)
    scaled = np.asarray(p_values)[order] * np.arange(len(order), 0, -1)
    adjusted = np.minimum(np.maximum.accumulate(scaled), 1)
    return [float(p_value) for p_value in adjusted[np.argsort(order)]]
