"""The one style of all figures: colour-blind-safe, and legible in print."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib.style
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from lrp_aaa.problem.words import code_point, visible
from lrp_aaa.render.colours import FAINT, GREY, INK
from lrp_aaa.render.text import shortened

DASHES = ("-", "--", "-.", ":")
PAGE_WIDTH = 7.2  # inches: both columns of a journal's page

_FONTS = (
    "DejaVu Sans",
    "Noto Sans CJK JP",
    "Noto Sans CJK SC",
    "Arial Unicode MS",
    "Microsoft YaHei",
    "Malgun Gothic",
)
_SETTINGS: dict[str, Any] = {
    "axes.axisbelow": True,
    "axes.edgecolor": GREY,
    "axes.formatter.useoffset": False,
    "axes.linewidth": 0.6,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 9,
    "axes.titleweight": "bold",
    "figure.constrained_layout.h_pad": 0.06,
    "figure.constrained_layout.use": True,
    "font.size": 8,
    "grid.color": FAINT,
    "grid.linewidth": 0.5,
    "legend.fontsize": 7.5,
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
    "savefig.bbox": "tight",
    "savefig.dpi": 200,
    "savefig.pad_inches": 0.08,
    "svg.fonttype": "none",
    "svg.hashsalt": "lrp-aaa",
    "text.color": INK,
    "text.parse_math": False,  # a dollar sign in a name is a dollar sign
}
_UNDATED: dict[str, dict[str, None]] = {
    "pdf": {"CreationDate": None},
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
}


@contextmanager
def house_style() -> Iterator[None]:
    """Draw and render in our style, whatever the user's matplotlibrc says."""
    with matplotlib.style.context(["default", _SETTINGS | {"font.family": font_families()}]):
        yield


def font_families() -> list[str]:
    """Return the fonts for a text of axes that were made outside `house_style`."""
    return [*_fonts(), "sans-serif"]


def rendered(figure: Figure, kind: str) -> bytes:
    """Return a figure as the bytes of a png, svg or pdf file."""
    buffer = io.BytesIO()
    with house_style():
        figure.savefig(buffer, format=kind, metadata=_UNDATED.get(kind))
    if kind == "svg":  # its text is drawn by the viewer, which has fonts of its own
        return re.sub(r"\[U\+([0-9A-F]{4,5})\]", _restored, buffer.getvalue().decode()).encode()
    return buffer.getvalue()


def label(text: str, length: int = 28) -> str:
    """Make a user's text fit for a figure, spelling out characters that no font here has."""
    text = shortened(visible(text), length)
    return "".join(c if ord(c) in _drawable() else code_point(c) for c in text)


def plain_numbers() -> FuncFormatter:
    """Return a formatter of ticks without exponents or offsets, and like costs without commas."""
    return FuncFormatter(_plain_number)


def _plain_number(value: float, _place: object) -> str:
    return f"{value:z.12g}"


def _restored(spelled: re.Match[str]) -> str:
    character = chr(int(spelled[1], 16))
    return (
        character if character.isprintable() and ord(character) not in _drawable() else spelled[0]
    )


@cache
def _fonts() -> list[str]:
    installed = set(font_manager.get_font_names())
    return [font for font in _FONTS if font in installed]


@cache
def _drawable() -> set[int]:
    paths = [font_manager.findfont(font_manager.FontProperties(family=[f])) for f in _fonts()]
    return {code for path in paths for code in font_manager.get_font(path).get_charmap()}
