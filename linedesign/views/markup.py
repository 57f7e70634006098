"""HTML from the templates in this package. Whatever goes into one is escaped."""

from functools import cache

import jinja2

from linedesign.model.numbers import readable
from linedesign.studies.figures import percent
from linedesign.studies.layout import stage_name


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
    environment.filters |= {"readable": readable, "percent": percent, "stage_name": stage_name}
    return environment
