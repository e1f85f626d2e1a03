from collections import Counter

import numpy as np
from scipy.stats import chisquare

from lrp_aaa.algae.state import new_state, new_streams
from lrp_aaa.algae.streams import below, shuffle, uniform
from lrp_aaa.jit.compiler import kernel


@kernel
def draw(rng):
    return uniform(rng)


@kernel
def roll(rng, sides):
    return below(rng, sides)


@kernel
def shuffle_in_place(rng, values):
    shuffle(rng, values)


def mix(rng, values):
    shuffle_in_place(rng, values)
    return values


def test_draws_are_the_top_bits_of_splitmix64():
    rng = np.zeros(8, np.uint64)
    reference = [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F]  # from a seed of 0
    assert [draw(rng) for _ in reference] == [(bits >> 11) / 2**53 for bits in reference]


def test_every_side_is_as_likely():
    rng = new_streams(1, seed=1)[0]
    counts = Counter(roll(rng, 7) for _ in range(7000))
    assert sorted(counts) == list(range(7))
    assert chisquare(list(counts.values())).pvalue > 0.001


def test_every_order_is_as_likely():
    rng = new_streams(1, seed=1)[0]
    counts = Counter(tuple(mix(rng, np.arange(4))) for _ in range(12_000))
    assert len(counts) == 24
    assert chisquare(list(counts.values())).pvalue > 0.001


def test_neighbouring_seeds_and_colonies_share_no_draw():
    streams = [rng for seed in range(5) for rng in new_state(9, 3, seed)["streams"]]
    assert len({draw(rng) for rng in streams for _ in range(100)}) == 5 * 10 * 100


def test_a_seed_gives_the_same_streams_again():
    assert np.array_equal(new_streams(3, 2**70), new_streams(3, 2**70))
