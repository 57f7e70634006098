"""Task tables as files, and what is read from them in a form that is easy to compare."""

import pytest

from linedesign.model.errors import InputError
from linedesign.tables.files import tables_from, with_cycle_time
from linedesign.tables.formats.sources import open_uploads
from linedesign.tables.importing.assembly import assemble
from linedesign.tables.importing.origins import validate_file
from linedesign.tables.matching.proposal import propose
from linedesign.tables.plans.options import PlanOptions


def reading(file, **options):
    """`file` is a CSV file's text, a workbook's bytes, or several files' texts by name."""
    files = file if isinstance(file, dict) else {"list.xlsx" if isinstance(file, bytes) else "list.csv": file}
    source = open_uploads({name: each if isinstance(each, bytes) else each.encode() for name, each in files.items()})
    return validate_file(tables_from(source, 100, **options))


def planned(text, **options):
    """A plan's tables, as the start page makes them with these options."""
    source = open_uploads({"plan.csv": text.encode()})
    return with_cycle_time(assemble(source, propose(source), plan=PlanOptions(**options)), 100)


def tasks_of(file, **options):
    """For each product: its tasks' times, and its arcs as text."""
    problem = reading(file, **options).require()
    return {
        each.name: (
            {
                b.name: b.time_for(each.name)
                for b in problem.blocks
                if each.name in problem.operation_named[b.name].products
            },
            " ".join(sorted(f"{arc.before}>{arc.after}" for arc in problem.arcs if each.name in arc.products)),
        )
        for each in problem.products
    }


def said_of(file, **options):
    return "\n".join(map(str, reading(file, **options).warnings))


def refusal_of(file, **options):
    with pytest.raises(InputError) as refusal:
        reading(file, **options).require()
    return str(refusal.value)
