"""Simulations for a page: short ones at once, and long ones in a job that can be stopped."""

import threading
import time
from collections.abc import Callable

from linedesign.output.rates import Question
from linedesign.output.simulation import Simulated
from linedesign.workspace.jobs import Job

Answers = dict[Question, Simulated]
PATIENCE = 1.0
"""Seconds of the processor, for all simulations of one run of a page. A busy machine does not use them up."""


class Simulations:
    """Those of one run of a page. Each is answered once, so that a verdict and its interval agree."""

    def __init__(self, job: Job[Answers] | None) -> None:
        """`job` is the last that did `finish`."""
        began = job.tag if job and isinstance(job.tag, dict) else {}
        self._handed_over: Answers = (job and job.latest) or began
        self._answers: Answers = {}
        self._seconds_left = PATIENCE

    def answer(self, question: Question) -> Simulated:
        """What is reached so far, if the end would take long."""
        if question not in self._answers:
            deadline = time.thread_time() + self._seconds_left
            known = self._handed_over.get(question)
            self._answers[question] = known or question.answer(lambda: time.thread_time() > deadline)
            self._seconds_left = deadline - time.thread_time()
        return self._answers[question]

    @property
    def unfinished(self) -> Answers:
        return {question: found for question, found in self._answers.items() if found.halted_after}

    @property
    def need_a_job(self) -> bool:
        """Not for those that the last job has, whether it runs or was stopped."""
        return not self.unfinished.keys() <= self._handed_over.keys()

    def finish(self, _progress: Callable[[Answers], None], stop: threading.Event) -> Answers:
        """The work of a job, whose tag must be `unfinished`."""
        answers = self.unfinished
        for question, before in answers.items():
            found = before if stop.is_set() else question.answer(stop.is_set)
            if not 0 < found.halted_after < before.halted_after:
                answers[question] = found
        return answers
