"""What the chapter's method does not handle."""

from linedesign.model.problem import Problem
from linedesign.solvers.evaluate.features import features_of


def beyond_the_chapter(problem: Problem) -> list[str]:
    """The names of the problem's features. The method supports none."""
    return [feature.value for feature in features_of(problem)]
