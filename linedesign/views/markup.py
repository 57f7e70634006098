"""HTML from the templates in this package. Whatever goes into one is escaped."""

from functools import cache

import jinja2

from linedesign.model.numbers import readable
from linedesign.studies.figures import percent
from linedesign.studies.layout import stage_name
from linedesign.studies.words import listed


def render(template: str, **values: object) -> str:
    """`template` is a path from this folder."""
    return _environment().get_template(template).render(values)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("linedesign", "views"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"readable": readable, "percent": percent, "stage_name": stage_name, "listed": listed}
    environment.filters |= {"css_text": _css_text}
    return environment


def _css_text(text: str) -> str:
    """For a quoted string in a style sheet, where HTML's escapes mean nothing."""
    return "".join(each if each.isalnum() or each == " " else f"\\{ord(each):x} " for each in text)
