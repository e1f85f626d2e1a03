"""Hours that last all day, end at midnight or pass it."""

import datetime
from math import inf

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

from lrp_aaa.formats.tables.sources import workbook
from lrp_aaa.loading import load_instance
from lrp_aaa.problem.errors import InputError
from tests.formats.tables.sketches import PLAIN, VEHICLE, options_of, read_sketch, with_column

FLAGS = f"{VEHICLE} --speed 60"


def read_hours(folder, depots, *customers, header="window"):
    files = {
        "customers": with_column(PLAIN["customers"], header, *customers),
        "depots": with_column(PLAIN["depots"], "opening hours", depots),
    }
    return read_sketch(folder, files, FLAGS)


def hours(sites):
    return [(site.earliest / 60, site.latest / 60) for site in sites]


@pytest.mark.parametrize("cell", ["24h", "24 hours", "24/7", "24 horas", "24h/24", "Open 24 hrs"])
def test_open_all_day_is_no_limit(tmp_path, cell):
    instance = read_hours(tmp_path, cell, cell, "8:00-12:00")
    assert hours(instance.depots[:1] + instance.customers[:2]) == [(0, inf), (0, inf), (8, 12)]


@pytest.mark.parametrize("end", ["24:00", "00:00", "24h", "midnight"])
def test_a_window_may_end_at_midnight(tmp_path, end):
    instance = read_hours(tmp_path, "", f"18:00,{end}", header="earliest,latest")
    assert hours(instance.customers)[0] == (18, 24)


@pytest.mark.parametrize(
    ("depots", "windows", "expected"),
    [
        ("19:00-09:00", ["20:00-08:00", "02:00-05:00"], [(19, 33), (20, 32), (26, 29)]),
        ("", ["22:00-02:00", "01:00-05:00"], [(0, inf), (22, 26), (25, 29)]),
        ("05:00-17:00", ["20:00-08:00", "09:00-12:00"], [(5, 17), (0, 8), (9, 12)]),
        ("14:00-23:30", ["20:00-08:00", "15:00-18:00"], [(14, 23.5), (20, 32), (15, 18)]),
    ],
)
def test_a_window_over_midnight_is_taken_when_the_depots_work(tmp_path, depots, windows, expected):
    instance = read_hours(tmp_path, depots, *windows)
    assert hours(instance.depots[:1] + instance.customers[:2]) == expected
    assert f"hours pass midnight, so {windows[0]} is read as" in " ".join(instance.notes)


def test_losing_a_part_of_a_window_that_could_be_used_is_a_warning(tmp_path):
    [warning] = read_hours(tmp_path, "05:00-22:00", "20:00-08:00", "09:00-12:00").warnings
    assert "20:00-08:00 is read as 00:00-08:00 (C1, C3)" in warning


@pytest.mark.parametrize("window", ["11:00-09:00", "9:00-3:00"])
def test_a_window_that_may_be_swapped_or_end_in_the_afternoon_is_refused(tmp_path, window):
    with pytest.raises(InputError, match="before it starts"):
        read_hours(tmp_path, "", window)


def test_times_in_two_zones_are_refused_as_such(tmp_path):
    cells = ("2026-03-02T09:00Z", "2026-03-02 10:00+00:00")
    assert hours(read_hours(tmp_path, "", *cells, header="latest").customers)[1] == (0, 10)
    with pytest.raises(InputError, match=r"several time zones \(\+00:00, \+01:00\)"):
        read_hours(tmp_path, "", cells[0], "2026-03-02T10:00+0100", header="latest")


@pytest.mark.parametrize("epoch", [CALENDAR_WINDOWS_1900, CALENDAR_MAC_1904])
@pytest.mark.parametrize("style", ["h:mm", "[h]:mm"])
@pytest.mark.parametrize("end", [24, 26, 75])
@pytest.mark.parametrize("large", [2**20, pytest.param(0, marks=pytest.mark.slow)])
def test_a_workbooks_time_of_a_day_or_more(tmp_path, monkeypatch, epoch, style, end, large):
    monkeypatch.setattr(workbook, "LARGE_SHEETS", large)
    book = openpyxl.Workbook()
    book.epoch = epoch
    book.active.append(["id", "x", "y", "demand", "earliest", "latest"])
    book.active.append(["depot", 0, 0, 0])
    book.active.append(["C1", 3, 4, 5, datetime.time(18), end / 24])
    book.active["F3"].number_format = style
    book.save(tmp_path / "plan.xlsx")
    instance = load_instance(tmp_path / "plan.xlsx", options_of(FLAGS)).instance
    assert hours(instance.customers) == [(18, end)]
