"""The one spelling of each kind of number, for the terminal, pages, figures and typeset tables.

None, NaN and infinity stand for no number. This module needs neither numpy nor matplotlib.
"""

import math
import re
from collections.abc import Mapping

NOTHING = "\N{EN DASH}"


def cost_text(cost: float | None) -> str:
    """Write a cost as the literature does: whole, or to two decimals, with no separators.

    A cost below 1 gets four significant digits.
    """
    if cost is None or not math.isfinite(cost):
        return NOTHING
    if 0 < abs(cost) < 1:
        return f"{cost:.4g}"
    return f"{cost:z.0f}" if abs(cost - round(cost)) < 1e-6 else f"{cost:.2f}"


def grouped(figures: str) -> str:
    """Put thousands separators into figures that hold no names."""
    if len(figures) < 4:
        return figures
    return re.sub(r"(?<![.\d])\d{4,}", lambda whole: f"{int(whole[0]):,}", figures)


def floor_text(bound: float) -> str:
    """Write a lower bound as a cost, but never rounded up."""
    scale = 100 if bound >= 1 or bound <= 0 else 10 ** min(3 - math.floor(math.log10(bound)), 300)
    return cost_text(math.floor(bound * scale) / scale if bound < math.inf else None)


def rounded_parts(parts: Mapping[str, float], total: float) -> dict[str, float]:
    """Round the parts of a cost so that they add up to their total as `cost_text` writes it.

    Each is rounded down, and the hundredths that are left go to the largest remainders.
    """
    if not 0 < total < math.inf:
        return dict(parts)
    scale = 100 if total >= 1 else 10 ** min(3 - math.floor(math.log10(total)), 300)
    whole = {name: math.floor(part * scale) for name, part in parts.items()}
    left = round(float(cost_text(total)) * scale) - sum(whole.values())
    for name in sorted(parts, key=lambda name: whole[name] - parts[name] * scale)[: max(left, 0)]:
        whole[name] += 1
    return {name: count / scale for name, count in whole.items()}


def time_span_text(amount: float) -> str:
    """Write minutes or hours to one decimal, since 12.45 would look like a time of day."""
    return fixed(amount, 1).removesuffix(".0")


def distance_text(distance: float | None) -> str:
    """Write a distance as a cost is written, since at a rate of 1 it is the cost."""
    return cost_text(distance)


def load_text(load: float) -> str:
    """Write a load or a capacity in full, since rounding could hide an overload."""
    return "unlimited" if load == math.inf else f"{load:z.12g}"


def gap_text(percent: float | None) -> str:
    """Write a gap, given in percent, to two decimals."""
    written = fixed(percent)
    return written if written == NOTHING else f"{written}%"


def share_text(share: float | None) -> str:
    """Write a share from 0 to 1 in whole percent. Only none reads 0%, and only all reads 100%."""
    if share is None or not math.isfinite(share):
        return NOTHING
    if 0 < share <= 0.005:
        return "<1%"
    return ">99%" if 0.995 <= share < 1 else f"{share:z.0%}"


def fixed(number: float | None, decimals: int = 2) -> str:
    """Write a number to so many decimals, never as minus zero."""
    return NOTHING if number is None or not math.isfinite(number) else f"{number:z.{decimals}f}"


def significant(number: float) -> float:
    """Round to four significant digits."""
    return float(f"{number:.4g}")


def duration_text(seconds: float) -> str:
    """Write a computing time in seconds, minutes or hours, whichever suits it."""
    if seconds < 100:
        return f"{seconds:.{2 if seconds < 1 else 1}f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:,.1f} h"


def size_text(size: float) -> str:
    """Write a number of bytes in MB or GB."""
    return f"{max(size / 1e6, 1):.0f} MB" if size < 1e9 else f"{size / 1e9:,.1f} GB"


def is_rounding(difference: float, cost: float | None) -> bool:
    """Say whether two plans of about this cost differ only by the order of their sums."""
    return abs(difference) <= 1e-9 * (cost or 0)
