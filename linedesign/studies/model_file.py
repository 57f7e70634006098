"""The chapter's program as a file for another solver."""

from functools import cache
from typing import Literal

from linedesign.model.errors import Fault, InputError, SolverError
from linedesign.solvers.published.choice import program_for
from linedesign.solvers.runtime.worker_pool import run_apart
from linedesign.studies.analysis import Analysis, Stage

# Named and not imported, so that HiGHS loads in a worker only.
_WRITER = "linedesign.solvers.published.mip_model:file_content"


def model_file(analysis: Analysis, stage: Stage, extension: Literal["lp", "mps"]) -> bytes:
    """Its optimum is the cost of the cheapest line of the heads that the stage keeps."""
    if reason := why_no_file(analysis, stage):
        raise InputError([Fault(reason)])
    content: bytes = run_apart(_WRITER, analysis.head_index, analysis.windows(stage), extension)
    return content


def why_no_file(analysis: Analysis, stage: Stage) -> str | None:
    """A sentence, if the program cannot be written or would not be that of the project."""
    if analysis.refusal:
        return "The chapter's program would leave out some of this project's rules, so it is not offered."
    if not (analysis.sizes and analysis.sizes[stage].buildable):
        return "The program is too large to write. A lower limit on the number of stations shrinks it."
    if program_for(analysis.head_index, analysis.windows(stage)).hopeless:
        return "There is no program to write: no line can be made of the heads that are left."
    try:
        _load_highs()
    except SolverError as error:
        return str(error)
    return None


@cache
def _load_highs() -> None:
    """Tried before the file is offered, as a download that fails cannot say why."""
    run_apart("linedesign.solvers.runtime.highs:whole_bound", 0)
