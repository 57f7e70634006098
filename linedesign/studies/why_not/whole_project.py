"""What a conflict means for the whole project, where other conflicts may remain once it is lifted."""

from linedesign.model.problem import Problem
from linedesign.studies.probing.prober import Prober
from linedesign.studies.probing.rules import Core, Rule, rules_of, without_rules
from linedesign.studies.why_not.causes import cause_of, lowered, place
from linedesign.studies.words import listed

# Of a longer conflict, only the takts are tried.
MOST_RULES_TRIED = 8


def what_else_must_change(problem: Problem, core: Core, prober: Prober) -> str:
    """Sentences to follow the summary, each proven on the whole project. Empty if none is."""
    rules = [rule for rule in core.rules if rule.kind != "operation"]
    takts = _takts_at_fault(problem, rules, prober.share(0.5))
    text = ""
    if len(takts) > 1:
        names = listed(problem.products[rule.index].name for rule in takts)
        text = f" The takts of {names} each leave no line, so lengthening one is not enough{place(problem, takts)}."
        rules = [rule for rule in rules if rule.kind != "cycle_time"]
    tried = rules if len(rules) <= MOST_RULES_TRIED else []
    futile = [rule for rule in tried if _leaves_no_line(without_rules(problem, [rule]), prober)]
    if futile and len(futile) == len(tried) and not text:
        return " The project has another conflict too, so no one change to these rules is enough."
    if futile:
        clauses = listed((_named(problem, rule) for rule in futile), "or")
        text += f" Another conflict remains if all that changes is {clauses}."
    return text


def _takts_at_fault(problem: Problem, rules: list[Rule], prober: Prober) -> list[Rule]:
    """The takts that leave no line however long all the others are. None, if no takts at all give a line."""
    takts = [rule for rule in rules_of(problem) if rule.kind == "cycle_time"]
    if len(takts) < 2 or set(takts).isdisjoint(rules):
        return []
    if not prober.any_line(without_rules(problem, takts), prober.left / 2).line:
        return []
    return [takt for takt in takts if _leaves_no_line(without_rules(problem, set(takts) - {takt}), prober)]


def _leaves_no_line(problem: Problem, prober: Prober) -> bool:
    return prober.any_line(problem, max(0.5, prober.left / 3)).status == "infeasible"


def _named(problem: Problem, rule: Rule) -> str:
    if rule.kind == "cycle_time":
        return f"the takt of {problem.products[rule.index].name}"
    return f"that {lowered(cause_of(problem, rule).text)}{place(problem, [rule])}"
