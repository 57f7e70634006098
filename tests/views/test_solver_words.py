import pytest

from linedesign.model.errors import InputError
from linedesign.model.result import Result
from linedesign.solvers import solve
from linedesign.solvers.runtime.engine import COMPILING_NOTE
from linedesign.views.solver_words import notes_of, with_labels
from tests.housing import housing


def test_a_refusal_names_the_methods_as_the_line_page_does():
    with pytest.raises(InputError) as refusal:
        solve(housing(), "published")
    assert with_labels(str(refusal.value)).endswith("Use the method “Automatic” or “Integer program”.")


def test_notes_name_settings_by_their_labels_and_a_proof_needs_no_excuse():
    notes = (COMPILING_NOTE, "Lower max_stations, or use the method auto.")
    assert notes_of(Result("optimal", notes=notes)) == ["Lower “Most stations”, or use the method “Automatic”."]
    assert notes_of(Result("feasible", notes=notes))[0] == COMPILING_NOTE
