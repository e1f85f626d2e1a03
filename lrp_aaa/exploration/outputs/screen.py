"""What ends `explore`: its answers."""

from pathlib import Path

from lrp_aaa.displays.commands import no_plan_error, resume_command
from lrp_aaa.displays.console import out, show, show_json, show_verbatim, show_warnings, warn
from lrp_aaa.displays.listing import show_table
from lrp_aaa.exploration.answers import Exploration
from lrp_aaa.exploration.journal import PLANS
from lrp_aaa.exploration.outputs.fields import exploration_fields
from lrp_aaa.exploration.outputs.saving import saving_sentences, saving_table
from lrp_aaa.exploration.outputs.topics import Comparison, Topic, topics_of
from lrp_aaa.exploration.outputs.words import (
    answer_text,
    depots_text,
    is_daily,
    left_out_sentence,
    money_unit,
    percent_text,
    proof_sentences,
    recommendation,
    spelt,
    spread_sentence,
)
from lrp_aaa.problem.words import counted
from lrp_aaa.render.numbers import cost_text, duration_text
from lrp_aaa.render.table import TextTable, table_of
from lrp_aaa.store.folder import EXPLORATION_PAGE


def show_exploration(exploration: Exploration, folder: Path, *, as_json: bool) -> None:
    """Show the answers and repeat the warnings; raise RunError if the base case has no plan."""
    warnings = exploration.instance.warnings
    if as_json:
        show_json(exploration_fields(exploration) | {"folder": str(folder)})
    if as_json or exploration.best.solution is None:
        warn(*warnings)
    else:
        _show_answers(exploration, folder)
        show_warnings(warnings)
    if exploration.best.solution is None:
        raise no_plan_error(exploration.best.reason, folder)


def _show_answers(exploration: Exploration, folder: Path) -> None:
    if today := exploration.today:
        for place, sentence in enumerate(saving_sentences(today, exploration.spread)):
            show(sentence, "" if place else "bold")
        if (table := saving_table(today)).rows:
            show_table(table)
        if today.saving and not today.days_per_year:
            show("For the saving of a year, give --days-per-year.")
    for topic in topics_of(exploration):
        if topic.shown:
            show_table(_table(exploration, topic))
    out.print()
    show(recommendation(exploration), "bold")
    for sentence in (*proof_sentences(exploration), spread_sentence(exploration)):
        show(sentence)
    if sentence := left_out_sentence(exploration):
        show(sentence)
        show_verbatim("To search more:", f"{resume_command(folder)} --time-limit TOTAL")
    out.print()
    show(f"Searches: {exploration.searches:,}, in {duration_text(exploration.seconds)}")
    show_verbatim("The plans are in", folder / PLANS)
    show_verbatim("The page for the meeting is", folder / EXPLORATION_PAGE)


def _table(exploration: Exploration, topic: Topic) -> TextTable:
    notes = [f"{counted(topic.unsearched, f'other {topic.subject}')} had no search."]
    notes *= topic.unsearched > 0
    for row in topic.shown:
        notes += [f"{one.question}: {one.reason}" for one in row.answers if one.reason][:1]
        notes += [f"{row.subject}: {row.note}"] * bool(row.note)
    records = [_record(exploration, topic, row) for row in topic.shown]
    text = ("Choice", "Depot", "Depots", "Chosen", "Size", "Scenario", "Doubt")
    unit = f"{'in' if 'cost' in exploration.instance.units else 'for'} {money_unit(exploration)}"
    title = topic.title + f" Costs are {unit}." * is_daily(exploration)
    return table_of(title, records, text=text, optional=["Doubt"], notes=notes)


def _record(exploration: Exploration, topic: Topic, row: Comparison) -> dict[str, object]:
    first = row.answers[0]
    subject = {topic.subject: row.subject} if topic.subject_key else {"choice": first.question}
    record: dict[str, object] = {**subject, **row.details}
    record.pop("changes", None)  # which the user has just written
    for (words, _), answer in zip(topic.sides, row.answers, strict=True):
        record[f"cost{words}"] = answer_text(exploration, answer)
    record[topic.difference] = spelt(exploration, cost_text(row.shown_difference))
    if topic.is_against_best:
        record["extra %"] = percent_text(exploration, row.difference) or None
    if "cost" in record:
        record["depots"] = depots_text(first) or None
    record["doubt"] = "too close" if exploration.is_too_small(row.difference) else None
    return {heading.capitalize(): value for heading, value in record.items()}
