"""Read an instance to see how it is understood, and find all that would make it be refused.

The reader stops at the first doubt. So each refusal's own advice is followed, for a trial, until
the tables are read or some refusal has no remedy. The instance of such a trial is never used.
"""

import re
import shlex
from contextlib import suppress
from dataclasses import dataclass, replace

from lrp_aaa.formats.reading import SEVERAL, ReadOptions
from lrp_aaa.formats.tables.description import SeenTable, describe
from lrp_aaa.formats.tables.findings import Findings
from lrp_aaa.loading.targets import load_instance
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Instance

_MOST_QUESTIONS = 20
_MOST_IF_LONG = 3  # since each is another reading of millions of lines
_PAIRS = {"--column": "columns", "--table": "tables", "--unit": "units", "--only": "only"}
_FOR_A_TRIAL = {
    "--vehicle-capacity": 1e9,
    "--speed": 1000.0,
    "--days-per-year": 250.0,
    "--new-site-cost": 1.0,
    "--decimal": "point",
    "--by-day": True,
}
_MAY_STAND_IN = ("demand", "capacity", "latitude", "longitude", "x", "y", "day")
PLACEHOLDERS = ("HEADER", "NUMBER", "FILE")
_FLAG = (
    rf"""(?:{"|".join(_PAIRS)}) (?:"[^"]*"|'(?:'"'"'|[^'])*'|[\w.:/+-]+=[\w.=:/+-]*)"""
    rf"""|(?:{"|".join(_FOR_A_TRIAL)})\b"""
)

Advice = list[tuple[str, str, str]]
"""Flags that are to be given together: each one's keyword and, of a pair, its key and value."""


@dataclass(frozen=True)
class Survey:
    """How some files are read under some options. Without an instance, there are questions."""

    options: ReadOptions
    instance: Instance | None
    questions: list[str]
    warnings: list[str]
    findings: Findings
    tables: list[SeenTable]


def survey(target: str, options: ReadOptions) -> Survey:
    """Read a file, a folder or a named instance. One that is not tables may still be refused."""
    questions: list[str] = []
    trial: ReadOptions | None = replace(options, findings=Findings())
    instance, findings, described = None, Findings(), options
    while trial and trial.findings and not instance:
        findings, described = trial.findings, replace(trial, findings=None)
        try:
            instance = load_instance(target, trial, servable=not questions).instance
        except InputError as error:
            if not findings.is_begun:
                raise
            is_long = any(sheet.folded for sheet in findings.sheets)
            is_new = (question := str(error).removeprefix(f"{target}: ")) not in questions
            is_emptied = trial.skip_rows != options.skip_rows and question.endswith("the header")
            is_new = is_new and not is_emptied
            questions += [question] * is_new
            goes_on = is_new and len(questions) < (_MOST_IF_LONG if is_long else _MOST_QUESTIONS)
            trial = _answered(trial, error) if goes_on else None
    tables = describe(findings, described)
    warnings = list(instance.warnings) if instance else []
    for place, _, name in findings.stand_ins:  # which the user's files do not have
        sheet = str(next(sheet for sheet in findings.sheets if sheet.place == place))
        warnings = [warning for warning in warnings if sheet not in warning]
        questions = [q.replace(f", {name!r}", "") if sheet in q else q for q in questions]
    return Survey(options, None if questions else instance, questions, warnings, findings, tables)


def advice_in(message: str) -> list[Advice]:
    """Return each of the alternatives that a message advises."""

    def parsed(flag: str) -> tuple[str, str, str]:
        name, *pair = shlex.split(flag)
        key, _, value = "".join(pair).partition("=")
        return _PAIRS.get(name) or name[2:].replace("-", "_"), key, value

    runs = re.findall(f"(?:{_FLAG})(?: (?:{_FLAG}))*", message)
    with suppress(ValueError):  # a user's text that looks like a flag
        found = [list(map(parsed, re.findall(_FLAG, run))) for run in runs]
        return [run for run in found if run[0][1] not in ("FIELD", "vehicles.FIELD")]
    return []


def _answered(options: ReadOptions, error: InputError) -> ReadOptions | None:
    """Return the options with the first advice that changes them, or without the faulty rows."""
    assert options.findings
    place, rows = getattr(error, "place", ""), getattr(error, "rows", ())
    given, stand_ins = options.keywords(), options.findings.stand_ins
    for advice in advice_in(str(error)):
        changed, more = dict(given), []
        for keyword, key, value in advice:
            if not key:
                changed.setdefault(keyword, _FOR_A_TRIAL[f"--{keyword.replace('_', '-')}"])
            elif value not in PLACEHOLDERS:
                changed[keyword] = {**changed.get(keyword, {}), key: value}
            elif value == "HEADER" and rows and (name := key.split(".")[-1]) in _MAY_STAND_IN:
                more.append((place, rows[0], name))
        if changed != given or more:
            return ReadOptions.of(**changed, findings=Findings([*stand_ins, *more]))
    if not rows:
        return None
    skipped = SEVERAL.join(filter(None, [options.skip_rows.get(place), *map(str, rows)]))
    skip_rows = {**options.skip_rows, place: skipped}
    return replace(options, skip_rows=skip_rows, findings=Findings(stand_ins))
