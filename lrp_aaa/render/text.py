"""Users' text made harmless for pages, Markdown and LaTeX."""

import re
import unicodedata

from lrp_aaa.problem.words import code_point, visible

_LETTERS = {"ß": "ss", "æ": "ae", "Æ": "AE", "œ": "oe", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L"}
_LATEX = {
    **{sign: "\\" + sign for sign in "#$%&_{}"},
    **{sign: "{" + sign + "}" for sign in "[]*"},  # a line break before them would swallow them
    **{sign: rf"{{\ttfamily\char{ord(sign)}}}" for sign in '"`~^'},
    "\\": r"\textbackslash{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "\N{EN DASH}": r"\textendash{}",
    "\N{MULTIPLICATION SIGN}": r"$\times$",
    "†": r"$^\dagger$",
    "★": r"$^\star$",
    **{letter: rf"\{name}{{}}" for letter, name in _LETTERS.items()},
}
# The name of a combining accent, and LaTeX's command for it.
_ACCENTS = {
    unicodedata.lookup(f"COMBINING {name}"): command
    for name, command in {
        "GRAVE ACCENT": "`",
        "ACUTE ACCENT": "'",
        "CIRCUMFLEX ACCENT": "^",
        "TILDE": "~",
        "MACRON": "=",
        "BREVE": "u",
        "DOT ABOVE": ".",
        "DIAERESIS": '"',
        "RING ABOVE": "r",
        "DOUBLE ACUTE ACCENT": "H",
        "CARON": "v",
        "CEDILLA": "c",
    }.items()
}


def shortened(text: str, length: int) -> str:
    """Cut the middle out of a long name, since names often differ only at one end."""
    half = (length - 1) // 2
    return text if len(text) <= length else f"{text[:half]}…{text[-half:]}"


def markdown(text: str) -> str:
    """Escape text for a Markdown paragraph or table cell."""
    escaped = re.sub(r"[\\`*_\[\]<>|$~#&@]", r"\\\g<0>", visible(text))
    return re.sub(r"(?<=\w):(?=//)|(?<=www)\.", r"\\\g<0>", escaped)  # bare links


def latex(text: str) -> str:
    """Escape text for any engine and font encoding. It may use the macro \\lrpchar."""
    return re.sub(r"([-'])(?=\1)", r"\1{}", "".join(map(_latex_character, visible(text))))


def _latex_character(character: str) -> str:
    if character in _LATEX or character.isascii():
        return _LATEX.get(character, character)
    parts = unicodedata.normalize("NFD", character)
    letter, accent = parts[0], parts[1:]
    if letter.isascii() and letter.isalpha() and accent in _ACCENTS:
        return rf"\{_ACCENTS[accent]}{{{letter}}}"
    return rf"\lrpchar{{{character}}}{{{code_point(character)}}}"
