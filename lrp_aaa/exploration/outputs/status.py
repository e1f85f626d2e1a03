"""What `status` shows of an exploration. Like `status`, it does without numpy."""

from collections import Counter
from pathlib import Path
from typing import get_args

from lrp_aaa.displays.commands import is_resumable, resume_command
from lrp_aaa.displays.console import show, show_json, show_verbatim
from lrp_aaa.exploration.journal import Journal, read_journal, read_result, search_folder
from lrp_aaa.render.numbers import cost_text, duration_text
from lrp_aaa.store.folder import EXPLORATION_PAGE
from lrp_aaa.store.lock import has_writer
from lrp_aaa.store.summary import RunStatus


def show_exploration_status(folder: Path, *, as_json: bool) -> None:
    """Say how many searches are made, the best cost so far, and how long the rest may take."""
    live, journal = has_writer(folder), read_journal(folder)
    counts = _counts(folder, journal, live=live)
    left = 0.0 if journal.finished else journal.seconds_left
    if as_json:
        progress = {"finished": journal.finished, "cost": journal.best_cost}
        seconds = {"seconds": round(journal.seconds, 1), "seconds_left": round(left, 1)}
        show_json({"live": live, **counts, **progress, **seconds})
        return
    state = "done" if journal.finished else "running" if live else "stopped"
    show(f"{journal.instance}, an exploration with {journal.budget_text}: {state}")
    tally = ", ".join(f"{count:,} {name}" for name, count in counts.items() if count)
    show(f"Searches: {tally or 'none yet'}, after {duration_text(journal.seconds)}")
    if journal.best_cost is not None:
        show(f"Best cost {cost_text(journal.best_cost)}")
    if left:
        show(f"About {duration_text(left)} left")
    if state == "stopped" and not is_resumable(folder):
        show("Nothing is running. Carry on with the command that began it.")
    elif state == "stopped":
        show_verbatim("Nothing is running. Carry on with:", resume_command(folder))
    if state == "done":
        show_verbatim("The answers are in", folder / EXPLORATION_PAGE)


def _counts(folder: Path, journal: Journal, *, live: bool) -> dict[str, int]:
    tally = Counter(done=journal.booked, waiting=0 if journal.finished else journal.waiting)
    for search in journal.searches[journal.booked :]:
        own = search_folder(folder, search.number)
        begun = "running" if live else "stopped"
        tally["done" if read_result(own) else begun if own.exists() else "waiting"] += 1
    return {name: tally[name] for name in get_args(RunStatus)}
