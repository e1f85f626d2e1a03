from collections import Counter

import pytest

from lrp_aaa.catalogue.entries import entries, entries_of, entry_named, gap_percent, is_record


def test_the_sets_have_their_published_sizes():
    sizes = Counter(entry.set for entry in entries())
    assert sizes == {"prins": 30, "barreto": 13, "tuzun": 36, "schneider": 202, "akca": 12}
    assert Counter(entry.set for entry in entries_of("paper")) == {"barreto": 7, "prins": 20}


@pytest.mark.parametrize("name", ["coord20-5-1", "20-5-1", "COORD20-5-1.dat"])
def test_a_name_has_several_spellings(name):
    assert entry_named(name).best_known == 54793


def test_no_short_name_hides_another_instance():
    assert all(entry_named(entry.name.removeprefix("coord")) is entry for entry in entries())
    assert entry_named("coordOr117") is None


def test_the_gap_is_relative_to_the_best_known():
    assert gap_percent(110, 100) == pytest.approx(10)


@pytest.mark.parametrize(
    ("name", "match", "record"),
    [("Min27", 3062.0175, 3062.01), ("r30x5a-2", 821.45, 821.3), ("50-5-2", 88293, 88292)],
)
def test_a_record_beats_rounding_and_unchecked_figures(name, match, record):
    assert not is_record(match, entry_named(name))
    assert is_record(record, entry_named(name))
