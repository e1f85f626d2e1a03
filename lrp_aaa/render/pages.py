"""Fill a page's template. Whatever is put in is escaped, unless it is marked as markup."""

import base64
import html
import zlib
from collections.abc import Iterable
from functools import lru_cache

from jinja2 import ChoiceLoader, Environment, PackageLoader, PrefixLoader, StrictUndefined

from lrp_aaa.problem.words import visible
from lrp_aaa.render.table import TextTable


def render_page(template: str, **values: object) -> str:
    """Return a page that holds its own styles and scripts.

    A template among another package's is named "lrp_aaa.PACKAGE/NAME".
    """
    return _environment(template.partition("/")[0]).get_template(template).render(values)


def html_tables(tables: Iterable[TextTable]) -> str:
    """Return tables as a fragment with no styles, such as a notebook shows."""
    section = vars(_environment().get_template("tables.html").module)["section"]
    return "".join(map(section, tables))


@lru_cache(maxsize=20_000)
def _escaped(text: str) -> str:
    """Make text visible and safe, for the few loops that are too long for autoescaping."""
    return html.escape(visible(text))


def _packed(markup: str) -> str:
    """Compress a part of a page, for its script to unpack when it is wanted."""
    return base64.b64encode(zlib.compress(markup.encode(errors="backslashreplace"))).decode()


def _environment(package: str = "") -> Environment:
    others = {package: PackageLoader(package)} if package.startswith("lrp_aaa.") else {}
    environment = Environment(
        loader=ChoiceLoader([PackageLoader("lrp_aaa.render"), PrefixLoader(others)]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"visible": visible, "escaped": _escaped, "packed": _packed}
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment
