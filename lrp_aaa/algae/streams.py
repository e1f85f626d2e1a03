"""Random numbers from a stream that the caller owns: SplitMix64 (Steele, Lea and Flood)."""

import numpy as np
from numpy.typing import NDArray

from lrp_aaa.algae.state import Array
from lrp_aaa.jit.compiler import inlined, kernel

Stream = NDArray[np.uint64]


@inlined
def uniform(rng: Stream) -> float:
    """Draw from [0, 1)."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = rng[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    bits ^= bits >> np.uint64(31)
    return float(np.int64(bits >> np.uint64(11))) * 2.0**-53


@kernel
def draw(rng: Stream) -> float:
    """Draw from [0, 1), for Python."""
    return uniform(rng)


@inlined
def below(rng: Stream, count: int) -> int:
    """Draw from 0 to `count` - 1."""
    return int(uniform(rng) * count)


@inlined
def shuffle(rng: Stream, values: Array) -> None:
    """Put `values` in a random order (Fisher and Yates)."""
    for last in range(len(values) - 1, 0, -1):
        other = below(rng, last + 1)
        values[last], values[other] = values[other], values[last]
