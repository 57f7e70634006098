"""The chapter's program as a file for another solver."""

from typing import Literal

from linedesign.model.errors import Fault, InputError
from linedesign.solvers.published.choice import program_for
from linedesign.solvers.published.mip_model import file_content
from linedesign.solvers.worker_pool import run_apart
from linedesign.studies.analysis import Analysis, Stage


def model_file(analysis: Analysis, stage: Stage, extension: Literal["lp", "mps"]) -> bytes:
    """Its optimum is the cost of the cheapest line of the heads that the stage keeps."""
    if reason := why_no_file(analysis, stage):
        raise InputError([Fault(reason)])
    return run_apart(file_content, analysis.head_index, analysis.windows(stage), extension)


def why_no_file(analysis: Analysis, stage: Stage) -> str | None:
    """A sentence, if the program cannot be written or would not be that of the project."""
    if analysis.refusal:
        return "The chapter's program would leave out some of this project's rules, so it is not offered."
    if not (analysis.sizes and analysis.sizes[stage].buildable):
        return "The program is too large to write. A lower limit on the number of stations shrinks it."
    if program_for(analysis.head_index, analysis.windows(stage)).hopeless:
        return "There is no program to write: no line can be made of the heads that are left."
    return None
