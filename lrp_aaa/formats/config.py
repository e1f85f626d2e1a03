"""The TOML file that `--config` names: parameters, and a [problem] table of instance flags."""

import difflib
import os
import tomllib
from datetime import date
from pathlib import Path
from typing import Any

from lrp_aaa.formats.reading import OPTIONS, SEVERAL, ReadOptions, errors_at
from lrp_aaa.formats.text import Text, read_bytes
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.records import FLAGGED
from lrp_aaa.problem.words import listed, quoted

# What each keyword of `ReadOptions.of` holds. Any other unit is a number.
_KINDS: dict[str, str] = {keyword: field.unit for keyword, field in FLAGGED.items()} | {
    keyword: option.kind for keyword, option in OPTIONS.items()
}
# A key is a flag's name or its keyword in Python, where the two differ.
KEYS = {"must_open": "open", "closed": "close"} | {
    keyword: option.flag.name.removeprefix("--")
    for keyword, option in OPTIONS.items()
    if option.kind == "pairs"
}
_KEYWORDS = {key: keyword for keyword, key in KEYS.items()}
_SAMPLES = {
    "columns": 'demand = "pallets"',
    "tables": 'depots = "sites.csv"',
    "units": 'weight = "kg"',
    "only": 'region = "North"',
    "header_rows": '"sites.csv" = 3',
    "skip_rows": '"sites.csv" = [7, 8]',
    "joins": '"sites.csv" = "shop = id"',
}


def read_config(path: str | Path) -> dict[str, Any]:
    """Return all but the [problem] table as it stands; the algorithm judges the parameters."""
    return {key: value for key, value in _document(path).items() if key != "problem"}


def unread_keys(path: str | Path) -> str:
    """Say what a command passes over if it reads the [problem] table alone; or nothing."""
    others = read_config(path)
    return f"only [problem] is read from {path}, and not {listed(others)}" if others else ""


def problem_keywords(path: str | Path) -> dict[str, Any]:
    """Return the [problem] table as keywords of `ReadOptions.of`.

    A relative path starts from the folder of the file.
    """
    table, keywords = _document(path).get("problem", {}), {}
    with errors_at(f"{path}: [problem]"):
        for key, value in table.items():
            keyword = _keyword(key)
            if keyword not in _KINDS:
                raise InputError(_unknown(key))
            if keyword in keywords:
                raise InputError(f"{key} is given twice, in two spellings")
            keywords[keyword] = _checked(key, keyword, value)
        ReadOptions.of(**keywords)
    folder = Path(path).parent
    if "osm" in keywords:
        keywords["osm"] = folder / os.path.expanduser(keywords["osm"])  # noqa: PTH111
    if "tables" in keywords:
        keywords["tables"] = {r: _table_beside(folder, t) for r, t in keywords["tables"].items()}
    return keywords


def merged_keywords(file: dict[str, Any], flags: dict[str, Any]) -> dict[str, Any]:
    """Let each flag win over the same key of the file's, and over one that contradicts it."""
    merged = file | flags
    for name in _SAMPLES.keys() & file.keys() & flags.keys():
        # A flag for all tables wins over the file's line for one of them, too.
        kept = {k: v for k, v in file[name].items() if k.partition(".")[2] not in flags[name]}
        merged[name] = kept | dict(flags[name])
    for name, rival in ("osm", "osrm"), ("osrm", "osm"):
        if name in flags and rival not in flags:
            merged.pop(rival, None)
    for name, rival in ("must_open", "closed"), ("closed", "must_open"):
        if name in flags and rival in file and rival not in flags:
            merged[rival] = [depot for depot in file[rival] if depot not in flags[name]]
    return merged


def read_toml(path: str | Path) -> dict[str, Any]:
    """Read any TOML file, in whatever encoding it was saved."""
    with errors_at(path):
        document = Text(read_bytes(Path(path))).whole()
        try:
            return tomllib.loads(document)
        except (ValueError, RecursionError) as error:
            raise InputError(f"it is not valid TOML: {error}") from None


def _document(path: str | Path) -> dict[str, Any]:
    config = read_toml(path)
    with errors_at(path):
        if not isinstance(config.get("algorithm", ""), str):
            raise InputError('the algorithm must be a name in quotes, such as algorithm = "paper"')
        if not isinstance(config.get("problem", {}), dict):
            raise InputError("problem must be a table: a line [problem], and then its keys")
        for key in config:
            if _keyword(key) in _KINDS:
                raise InputError(f"{key} describes the instance, so it belongs under [problem]")
            if key != "problem" and difflib.get_close_matches(key.lower(), ["problem"], 1, 0.8):
                raise InputError(f"unknown key {key} (did you mean [problem]?)")
    return config


def _keyword(key: str) -> str:
    name = key.removeprefix("--").replace("-", "_")
    return _KEYWORDS.get(name, name)


def _unknown(key: str) -> str:
    keys = [KEYS.get(keyword, keyword) for keyword in _KINDS]
    close = difflib.get_close_matches(_keyword(key), keys, 1)
    hint = f"did you mean {close[0]}?" if close else f"the keys are {listed(keys, len(keys))}"
    return f"unknown key {quoted(key)}; {hint}"


def _checked(key: str, keyword: str, value: Any) -> Any:
    """Return a value as its flag would give it, or refuse one of the wrong type."""
    kind = _KINDS[keyword]
    if kind == "pairs":
        if isinstance(value, dict) and (pairs := _flattened(value)) is not None:
            return pairs
        wanted = f"a table, such as {key} = {{ {_SAMPLES[keyword]} }}"
    elif kind == "depots":
        ids = value if isinstance(value, list) else [value]
        if all(type(one) in (str, int) for one in ids):
            return list(map(str, ids))
        wanted = f'a list of depot ids, such as {key} = ["North"]'
    elif kind == "switch":
        if isinstance(value, bool):
            return value
        wanted = "true or false, without quotes"
    elif kind in ("name", "file"):
        if isinstance(value, str):
            return value
        wanted = "text in quotes"
    elif type(value) is int or (type(value) is float and kind != "count"):
        if keyword in FLAGGED:
            FLAGGED[keyword].validated(value)
        return value
    else:
        wanted = f"a {'whole ' * (kind == 'count')}number without quotes"
    raise InputError(f"{key} must be {wanted}")


def _flattened(pairs: dict[str, Any]) -> dict[str, str] | None:
    """Undo the nesting that TOML makes of a dotted key, such as depots.id = "Site"."""
    flat = {}
    for key, value in pairs.items():
        inner = value if isinstance(value, dict) else {None: value}
        for name, text in inner.items():
            items = text if isinstance(text, list) else [text]
            if any(type(item) not in (str, int, date) for item in items):
                return None
            flat[key if name is None else f"{key}.{name}"] = SEVERAL.join(map(str, items))
    return flat


def _table_beside(folder: Path, table: str) -> str:
    """Put the folder before FILE or FILE:SHEET, if it is there. Else the instance may have it."""
    files = (table, table.rpartition(":")[0])
    is_there = any(os.path.isfile(folder / file) for file in files)  # noqa: PTH113
    return os.path.join(folder.absolute(), table) if is_there else table  # noqa: PTH118
