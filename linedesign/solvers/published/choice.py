"""Which of the chapter's programs fits a problem."""

from linedesign.family.head_index import HeadIndex
from linedesign.family.windows import Windows
from linedesign.solvers.published.family_program import FamilyProgram
from linedesign.solvers.published.program import Program
from linedesign.solvers.published.single_program import SingleProgram


def program_for(head_index: HeadIndex, windows: Windows, *, for_solver: bool = False) -> Program:
    """The chapter's program for one product, or that for a family."""
    kind = SingleProgram if len(head_index.problem.products) == 1 else FamilyProgram
    return kind(head_index, windows, for_solver=for_solver)
