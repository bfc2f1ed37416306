"""List the methods and where each applies, and then the order in which they are tried."""

from __future__ import annotations

import argparse
import math

from matchsway.cli import inputs
from matchsway.cli.terminal import YES, say, show_json
from matchsway.questions.actions import ACTIONS
from matchsway.questions.setting import SOLVING
from matchsway.solving.engine.catalogue import METHODS, Scope
from matchsway.solving.engine.result import FORMAT
from matchsway.solving.engine.schedule import OPENING, SEARCHES, STAGES, Stage, Turn, automatic


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_json(parser)


def run(args: argparse.Namespace) -> int:
    scheduled = automatic()
    if args.json:
        rows = [
            {
                "name": method.name,
                "summary": method.summary,
                "goals": list(scope.aims),
                "actions": [action.kind for action in scope.actions],
                "mixes": scope.mixes,
                "rules": scope.ruled,
                "needs": [need.text for need in scope.conditions],
                "exact": method.exact,
                "automatic": method.name in scheduled,
            }
            for method in METHODS.values()
            for scope in method.scopes
        ]
        show_json({"format": FORMAT, "methods": rows})
        return YES
    for method in METHODS.values():
        say(f"{method.name}: {method.summary}{'' if method.name in scheduled else ' (only when named)'}")
        for scope in method.scopes:
            say(f"    answers {_kind(scope)}")
            if scope.conditions:
                say(f"    needs {', '.join(need.text for need in scope.conditions)}")
    say()
    say("A method runs on a market with rules only if it says so above.")
    say(f"Every question first gets those that apply of: {', '.join(map(_turn, OPENING))}.")
    say("Then it gets those that apply from the first of these lines that covers it:")
    for scope, turns in SEARCHES:
        needs = "".join(f", with {need.text}" for need in scope.conditions)
        say(f"    {_kind(scope)}{needs}: {', '.join(map(_turn, turns))}")
    say("allocate and revise take each level through stages instead, whose methods work side by side:")
    for kind, stages in STAGES.items():
        say(f"    {kind}: {'; then '.join(map(_stage, stages))}")
    return YES


def _kind(scope: Scope) -> str:
    goals = "any goal" if set(SOLVING) <= set(scope.aims) else ", ".join(scope.aims)
    kinds = [action.kind for action in scope.actions]
    alone = "any action" if len(kinds) == len(ACTIONS) else ", ".join(kinds)
    by = " or ".join(filter(None, [alone, "any mix"])) if scope.mixes else alone
    return f"{goals} by {by}, under rules" if scope.ruled else f"{goals} by {by}"


def _stage(stage: Stage) -> str:
    names = ", ".join(turn.method.name for turn in stage.turns)
    return names + " (again and again)" * stage.repeats


def _turn(turn: Turn) -> str:
    terms = {
        "beside the rest": turn.beside,
        f"{turn.share:.0%} of the time left": turn.share < 1,
        f"at most {turn.longest} s": turn.longest < math.inf,
        f"from {turn.from_pairs:,} pairs": turn.from_pairs,
    }
    given = "; ".join(words for words, applies in terms.items() if applies)
    return turn.method.name + (f" ({given})" if given else "")
