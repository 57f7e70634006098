"""What a conflict means for the whole project, where other conflicts may remain once it is lifted."""

from linedesign.model.problem import Problem
from linedesign.studies.probing.prober import Prober
from linedesign.studies.probing.rules import Core, Rule, rules_of, without_rules
from linedesign.studies.why_not.causes import cause_of, place
from linedesign.studies.words import listed
from linedesign.tables.schema import SETTINGS

# Of a longer conflict, only the takts are tried.
MOST_RULES_TRIED = 8


def what_else_must_change(problem: Problem, core: Core, prober: Prober) -> str:
    """Sentences to follow the summary, each proven on the whole project. Empty if none is."""
    rules = [rule for rule in core.rules if rule.kind != "operation"]
    others = [rule for rule in rules if rule.kind != "cycle_time"]
    text = _of_all_takts(problem, prober.share(0.6)) if others != rules and len(problem.products) > 1 else ""
    tried = others if text else rules
    if len(tried) > MOST_RULES_TRIED:
        return text
    futile = [rule for rule in tried if _leaves_no_line(without_rules(problem, [rule]), prober)]
    if futile and futile == rules:
        return " The project has another conflict too, so no one change to these rules is enough."
    if futile:
        names = listed((_named(problem, rule) for rule in futile), "or")
        text += f" It is not enough to change only {names}: another conflict remains."
    return text


def _of_all_takts(problem: Problem, prober: Prober) -> str:
    """A conflict needs only one product's takt where several are too short."""
    takts = [rule for rule in rules_of(problem) if rule.kind == "cycle_time"]
    untimed = prober.any_line(without_rules(problem, takts), max(0.5, prober.left / 2))
    if untimed.line is None:
        return " Longer takts alone give no line, however long they are." if untimed.status == "infeasible" else ""
    short = [takt for takt in takts if _leaves_no_line(without_rules(problem, set(takts) - {takt}), prober)]
    if len(short) < 2:
        return ""
    names = listed(problem.products[rule.index].name for rule in short)
    return f" The takts of {names} each leave no line, so lengthening one is not enough{place(problem, short)}."


def _leaves_no_line(problem: Problem, prober: Prober) -> bool:
    return prober.any_line(problem, max(0.5, prober.left / 3)).status == "infeasible"


def _named(problem: Problem, rule: Rule) -> str:
    if rule.kind == "cycle_time":
        return f"the takt of {problem.products[rule.index].name}"
    if rule.setting:
        return f"the setting “{SETTINGS[rule.setting].label}”"
    causes = [cause_of(problem, row) for row in rule.rows]
    return f"row{'s' * (len(causes) > 1)} {listed(str(each.row) for each in causes)} of {causes[0].table}"
