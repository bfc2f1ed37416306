"""Find the cheapest change that makes a goal hold."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from matchsway.cli import actions, inputs, outputs
from matchsway.cli.answer import exit_code, show_result
from matchsway.cli.progress import stages, watching
from matchsway.cli.terminal import show_json, tell
from matchsway.formats.companions.certificates import certify_watched, require_covered
from matchsway.formats.writing.models import write_model
from matchsway.market.market import arrays_of
from matchsway.market.names import Name
from matchsway.questions.goals import Exclude, Goal, Include, Placed, Stable, Unique, Unstable
from matchsway.questions.question import pose
from matchsway.solving.engine.result import Result
from matchsway.solving.engine.search import Search
from matchsway.solving.solve import solve_watched
from matchsway.support.errors import InputError
from matchsway.support.wording import counted, listing

_NAMES: dict[str, Any] = {"nargs": "+", "action": "extend"}
_GOALS = ("include", "exclude", "placed", "stable", "unique", "unique_any", "unstable")


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_market(parser)
    goal = parser.add_argument_group("the goal", "--include, --exclude and --placed can be asked together")
    goal.add_argument("--include", metavar="LEFT RIGHT", help="a stable matching has these pairs", **_NAMES)
    goal.add_argument("--exclude", metavar="LEFT RIGHT", help="a stable matching has none of them", **_NAMES)
    goal.add_argument("--stable", metavar="FILE", help="this matching is stable")
    goal.add_argument("--unique", metavar="FILE", help="this matching is the only stable one")
    goal.add_argument("--unique-any", action="store_true", help="there is only one stable matching")
    goal.add_argument("--unstable", metavar="FILE", help="this matching has a blocking pair")
    goal.add_argument(
        "--placed", nargs="*", metavar="NAME", help="these left agents (default: all) get a place"
    )
    goal.add_argument("--at-least", type=int, metavar="N", help="with --placed: so many of them will do")
    goal.add_argument("--top", type=int, metavar="K", help="with --placed: only the first K choices count")
    goal.add_argument("--every", action="store_true", help="include or exclude in every stable matching")
    actions.configure(parser)
    search = parser.add_argument_group("the search")
    search.add_argument("--budget", type=int, metavar="N", help="the most that the edits may cost")
    search.add_argument("--time-limit", type=float, default=60, metavar="S", help="in seconds (default 60)")
    search.add_argument("--method", default="auto", metavar="M", help="see: matchsway methods")
    search.add_argument(
        "--write-certificate",
        metavar="FILE",
        help="save a proof of the lower bound; it gets half of the time",
    )
    search.add_argument(
        "--write-model", metavar="FILE", help="save the question for CP-SAT, in OR-Tools' text format"
    )
    outputs.configure(parser)


def run(args: argparse.Namespace) -> int:
    _check_goals(args)
    outputs.check(args, [args.stable, args.unique, args.unstable], [args.write_certificate, args.write_model])
    given = inputs.Inputs(args)
    market, action = given.market, actions.chosen(args, given)
    goal = list(_goals(args, given, overfill=any(each.resizes for each in action)))
    given.tell_notices()
    if args.write_certificate:
        require_covered(pose(arrays_of(market), goal, action))
    if args.write_model:
        write_model(args.write_model, market, goal, action, args.budget)
    seconds = given.time_left(args.time_limit) / (2 if args.write_certificate else 1)
    with watching() as watch:
        result = solve_watched(market, goal, action, args.budget, seconds, args.method, args.seed, watch)
    outputs.write(args, market, result)
    if args.write_certificate:
        _write_certificate(args.write_certificate, result, given.time_left(args.time_limit))
    if args.json:
        show_json(result.to_dict())
    else:
        show_result(market, result)
    return exit_code(result.status)


def _write_certificate(path: str, result: Result, seconds: float) -> None:
    with stages() as show:
        certificate = certify_watched(result, seconds, partial(_show_proving, show))
    certificate.save(path)
    proven = f"the lower bound {certificate.bound:,}"
    if result.status == "infeasible" and certificate.complete:
        proven = "that it is impossible" + ("" if result.budget is None else " within the budget")
    if certificate.complete:
        tell(f"notice: the certificate proves {proven}, in {counted(certificate.cases, 'case')}")
    else:
        why = "; ".join(certificate.notes) or "a longer --time-limit may prove the rest"
        tell(f"notice: the certificate proves only {proven}, which is less than the result claims: {why}")


def _show_proving(show: Callable[[str], None], search: Search) -> None:
    show(f"the certificate has reached {search.bound:,} (Ctrl-C stops here)")


def _check_goals(args: argparse.Namespace) -> None:
    given = [name for name in _GOALS if getattr(args, name) not in (None, False)]
    flags = [f"--{name.replace('_', '-')}" for name in given or _GOALS]
    if not given:
        raise InputError(f"say what the goal is, with one of {', '.join(flags)}")
    if len(given) > 1 and not set(given) <= {"include", "exclude", "placed"}:
        raise InputError(
            f"{listing(flags, 9)} cannot be asked together; only --include, --exclude and --placed can"
        )
    if args.placed is None and (args.at_least, args.top) != (None, None):
        raise InputError("--at-least and --top go with --placed")
    if args.every and not (args.include or args.exclude):
        raise InputError("--every goes with --include or --exclude")


def _goals(args: argparse.Namespace, given: inputs.Inputs, overfill: bool) -> Iterator[Goal]:
    for about_pairs, words in ((Include, args.include), (Exclude, args.exclude)):
        if words:
            yield about_pairs(_pairs(words, given, f"--{about_pairs.kind}"), every=args.every)
    for about_matching, path in ((Stable, args.stable), (Unique, args.unique), (Unstable, args.unstable)):
        if path is not None:
            yield about_matching(given.matching(path, overfill))
    if args.placed is not None:
        yield Placed(given.agents(args.placed, "--placed", "left") or None, args.at_least, args.top)
    if args.unique_any:
        yield Unique()


def _pairs(words: list[str], given: inputs.Inputs, option: str) -> list[tuple[Name, Name]]:
    if len(words) % 2:
        raise InputError(f"{option} takes pairs of names, LEFT RIGHT; {words[-1]!r} has no partner")
    return [
        (given.name(left, "left", option), given.name(right, "right", option))
        for left, right in zip(words[::2], words[1::2], strict=True)
    ]
