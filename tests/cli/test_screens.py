"""Every command's screen fits 80 columns and loses nothing, with long and non-Latin names."""

import json
import re

import pytest
from rich.cells import cell_len

from lrp_aaa.cli.main import COMMANDS
from lrp_aaa.displays.console import err, out
from lrp_aaa.render.numbers import cost_text

pytestmark = pytest.mark.slow

PROBLEM = "Πρόβλημα_διανομής_του_βορείου_τομέα_東京都内配送網"
DEPOTS = (
    "Zentrallager Donaudampfschifffahrtsgesellschaft Nordrhein-Westfalen Süd",
    "東京都江東区有明物流センター第三倉庫",
    "Распределительный центр Петропавловск-Камчатский",
)
CUSTOMERS = (
    "Llanfairpwllgwyngyllgogerychwyrndrobwllllantysiliogogogoch" * 2,
    "株式会社山田製パン 大阪府大阪市中央区心斎橋筋一丁目本店",
    "مخبز الشارع الرئيسي في المدينة القديمة",
    "서울특별시 강남구 테헤란로 편의점",
    "Παντοπωλείο [bold]Αθηνών[/bold]",
    "Café Spin\N{COMBINING DIAERESIS}al \N{CROISSANT}",
)
VEHICLES = ("Kühlfahrzeug mit Ladebordwand und Anhängerkupplung", "小型電気トラック")
BUDGET = "--speed 50 --iterations 2 --workers 1"
SCREENS = {
    "solve": f"solve {PROBLEM} {BUDGET} --out run",
    "solve from a plan": f"solve {PROBLEM} {BUDGET} --initial late.json --progress rich --out new",
    "solve in vain": f"solve {PROBLEM} {BUDGET} --max-depots 1 --out vain",
    "solve refused": f"solve {PROBLEM} {BUDGET} --max-duration 1",
    "solve in a used folder": f"solve {PROBLEM} {BUDGET} --seed 2 --out run",
    "resume": "resume run --iterations 3 --workers 1",
    "check": f"check {PROBLEM} run/routes.xlsx --speed 50",
    "check broken": f"check {PROBLEM} late.json --speed 50",
    "inspect": "inspect run",
    "inspect iteration": "inspect run --iteration 1",
    "inspect colony": "inspect run --colony 1",
    "status": "status run",
    "bench": f"bench {PROBLEM} {BUDGET} --seeds 2 --vary colonies=4,8 --out grid",
    "status of a campaign": "status grid",
    "report": "report grid",
    "explore": f"explore {PROBLEM} {BUDGET} --scenarios scenarios.toml --out explored",
    "status of an exploration": "status explored",
    "instances": "instances list",
    "instances of a set": "instances list barreto",
    "help": "--help",
    **{f"help on {command}": f"{command} --help" for command in COMMANDS},
    **{f"help on {verb}": f"instances {verb} --help" for verb in ("list", "fetch", "generate")},
}


def write_problem(folder):
    """No depot can reach the customers at both ends in time. The unused tax gives a warning."""
    tables = {
        "customers": [
            "name,x,y,demand (kg),demand (m3),service (min),earliest,latest",
            *(f"{c},{100 + 20 * n},205,1200.5,2,10,06:00,07:00" for n, c in enumerate(CUSTOMERS)),
        ],
        "depots": [
            "name,x,y,opening cost (EUR),handling cost per kg,earliest,latest,tax cost",
            *(
                f"{d},{100 + 50 * n},200,1234567.891,0.01,6:00,18:00,5"
                for n, d in enumerate(DEPOTS)
            ),
        ],
        "vehicles": [
            "name,capacity (kg),capacity (m3),fixed cost,cost per km,cost per hour",
            *(f"{v},{5000 - 3000 * n},10,{90 - 40 * n},0.5,20" for n, v in enumerate(VEHICLES)),
        ],
    }
    (folder / PROBLEM).mkdir()
    for name, lines in tables.items():
        (folder / PROBLEM / f"{name}.csv").write_text("\n".join(lines), encoding="utf-8")
    route = {"depot": DEPOTS[0], "vehicle": VEHICLES[0], "customers": CUSTOMERS}
    (folder / "late.json").write_text(json.dumps({"routes": [route]}))
    scenario = f'[[scenario]]\nname = "{CUSTOMERS[1]}"\nclose = ["{DEPOTS[1]}"]\n'
    (folder / "scenarios.toml").write_text(scenario, encoding="utf-8")


@pytest.fixture(scope="module")
def screens(call, tmp_path_factory):
    folder = tmp_path_factory.mktemp("screens")
    write_problem(folder)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("lrp_aaa.runner.workers.pools.may_start_processes", lambda: False)
        patch.setenv("COLUMNS", "80")
        patch.setattr("lrp_aaa.displays.console._message_width", lambda: 80)  # as on a terminal
        for console in (out, err):
            patch.setattr(console, "_width", 80)
        return {name: call(*words.split(), cwd=folder) for name, words in SCREENS.items()}


def is_whole(name, screen):
    """Say whether a name is all there, in order, although other columns may lie between."""
    rest = iter(screen)
    return all(letter in rest for letter in name.replace(" ", ""))


@pytest.mark.parametrize("name", SCREENS)
def test_a_screen_fits_80_columns_and_cuts_nothing(screens, name):
    done = screens[name]
    failures = {"solve in vain": 1, "check broken": 1, "solve refused": 2}
    assert done.returncode == (failures | {"solve in a used folder": 2}).get(name, 0), done.stderr
    shown = done.stdout + done.stderr
    assert shown and "…" not in shown
    assert [line for line in shown.splitlines() if cell_len(line) > 80] == []


@pytest.mark.parametrize("name", ["solve", "resume", "check", "inspect colony"])
def test_a_plan_shows_every_name_its_times_and_every_part_of_its_cost(screens, name):
    shown = screens[name].stdout
    assert all(is_whole(customer, shown) for customer in CUSTOMERS)
    assert all(heading in shown for heading in ("Vehicle", "Leaves", "Returns", "(m3)"))
    parts = r"€ = opening \S+ \+ vehicles \S+ \+ travel \S+ \+ time \S+ \+ handling \S+"
    assert re.search(parts, " ".join(shown.split()))


def test_a_cost_has_one_spelling(screens):
    cost = cost_text(float(re.search(r"^cost (\S+)", screens["resume"].stdout, re.MULTILINE)[1]))
    for name in ("resume", "check", "inspect", "status"):
        assert cost in screens[name].stdout
    for name, done in screens.items():
        assert not re.search(r"\d,\d{3},\d{3}\.\d|\d{7}\.\d{3}", done.stdout), name


def test_a_search_that_fails_names_the_limit_the_place_and_the_amount(screens):
    said = " ".join(screens["solve in vain"].stderr.split())
    broken = r"route \d reaches customer .+ at \d\d:\d\d\S*, [\d.]+ minutes after its latest time"
    assert re.search(broken, said)


@pytest.mark.parametrize("name", ["solve", "bench", "explore"])
def test_warnings_come_last_before_the_search_and_again_with_the_result(screens, name):
    before = screens[name].stderr.partition("%|")[0].splitlines()[:-1]
    for lines in before, screens[name].stdout.splitlines():
        last = [line for line in lines if not line.startswith("  ")][-1]
        assert last.startswith("warning: ")
