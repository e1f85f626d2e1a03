"""One small problem as text, in which a bar ends a row, and a way to read folders of such text."""

import datetime
import io
import json
import shlex
import zipfile
from itertools import cycle

from lrp_aaa.formats.reading import ReadOptions
from lrp_aaa.loading import load_instance

SHOPS = "|C1,10,50,10|C2,48,19,9|C3,9,45,7|C4,31,14,14"
SHOP_PLACES = "|C1,10,50|C2,48,19|C3,9,45|C4,31,14"
DEMANDS = "|C1,10|C2,9|C3,7|C4,14"
SITES = "|D1,46,57,90,1250|D2,47,46,80,1100"
SITE_PLACES = "|D1,46,57|D2,47,46"
PLAIN = {"customers": "id,x,y,demand" + SHOPS, "depots": "id,x,y,capacity,opening_cost" + SITES}
IDS = ["D1", "D2", "C1", "C2", "C3", "C4"]
VEHICLE = "--vehicle-capacity 45"


def length(origin, target):
    return 0 if origin == target else 10 + 6 * origin + target


def square(ids=IDS):
    rows = ([name, *(str(length(a, b)) for b in range(6))] for a, name in enumerate(ids))
    return "|".join(map(",".join, [["", *ids], *rows]))


def long(header):
    pairs = ((a, b) for a in range(6) for b in range(6) if a != b)
    return "|".join(
        filter(None, [header, *(f"{IDS[a]},{IDS[b]},{length(a, b)}" for a, b in pairs)])
    )


def with_column(text, header, *cells):
    """Add a column, whose cells are repeated as needed."""
    top, *rows = text.split("|")
    return "|".join([f"{top},{header}", *map(",".join, zip(rows, cycle(cells), strict=False))])


def records(text):
    top, *rows = (row.split(",") for row in text.split("|"))
    return [{k: int(v) if v.isdigit() else v for k, v in zip(top, r, strict=True)} for r in rows]


def ods_rows(rows):
    def cell(value):
        if isinstance(value, datetime.time):
            return f'office:value-type="time" office:time-value="{value:PT%HH%MM%SS}">'
        if isinstance(value, str):
            return f'office:value-type="string"><text:p>{value}</text:p>'
        return f'office:value-type="float" office:value="{value}">'

    lines = ("".join(f"<table:table-cell {cell(v)}</table:table-cell>" for v in r) for r in rows)
    return "".join(f"<table:table-row>{line}</table:table-row>" for line in lines)


def ods(sheets):
    """Return an OpenDocument spreadsheet, given the XML of each sheet's rows."""
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    tables = "".join(f'<table:table table:name="{t}">{x}</table:table>' for t, x in sheets.items())
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        content = f"<office:document-content {spaces}>{body}</office:document-content>"
        archive.writestr("content.xml", content)
    return packed.getvalue()


def options_of(flags):
    words, options = shlex.split(flags.replace("--by-day", "--by-day 1")), {}
    for flag, value in zip(words[::2], words[1::2], strict=True):
        name = flag.removeprefix("--").replace("-", "_")
        if name == "only":
            key, _, value = value.partition("=")
            options.setdefault(name, {}).setdefault(key, []).append(value)
        elif name in ("column", "table", "unit"):
            key, _, value = value.partition("=")
            options.setdefault(f"{name}s", {})[key] = value
        else:
            options[name] = value if name in ("decimal", "metric") else float(value)
    return ReadOptions.of(**options)


def read_sketch(folder, files, flags=VEHICLE):
    """Read a folder of these files: CSV for text, JSON for anything else, and none for None."""
    folder.mkdir(exist_ok=True)
    for name, content in files.items():
        if isinstance(content, str):
            path = folder / (name if "." in name else f"{name}.csv")
            path.write_text(content.replace("|", "\n") + "\n", "utf-8")
        elif content is not None:
            (folder / f"{name}.json").write_text(json.dumps(content))
    return load_instance(folder, options_of(flags)).instance
