"""What would help where no line makes the demand."""

from linedesign.studies.probing.prober import Prober
from linedesign.studies.why_not.too_little_output import explain_output
from tests.output.lines import row_of_stations, stop, with_demand


def test_repairs_are_confirmed_even_if_the_search_has_used_up_the_time():
    problem, line = row_of_stations([10] * 4, [stop("station", 100, parts=100)])
    conflict = explain_output(with_demand(problem, 13), line, False, Prober(deadline=0))
    assert {each.text.split()[0] for each in conflict.repairs} == {"Lower", "Allow", "Shorten"}
    assert not any(each.optimal for each in conflict.repairs)
