"""Find the best allocation with no objection: place the most, then give the best choices."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Mapping
from statistics import fmean
from typing import cast, get_args

from matchsway.analysis.allocation import Allocation, allocate_watched
from matchsway.analysis.rule_costs import RuleCost, costs_beside, work_for
from matchsway.analysis.timetables.outcome import Timetabled
from matchsway.cli import inputs, outputs, timetables
from matchsway.cli.answer import exit_code, show_blocking, show_matching, show_rules
from matchsway.cli.progress import watching
from matchsway.cli.terminal import SHOWN, columns, say, section, show_json, tell, verdict
from matchsway.market.market import arrays_of
from matchsway.questions.goals.levels import Best
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.progress import Watch
from matchsway.support.wording import nth


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_market(parser)
    add = parser.add_argument
    add(
        "--objective",
        choices=get_args(Best),
        default="ranks",
        help="the least sum of choice numbers (default), the most first choices, the fewest at the worst, "
        "or the least largest sum for one person",
    )
    add("--keep", metavar="FILE", help="hold these pairs, and allocate the rest around them")
    add(
        "--costs",
        action=argparse.BooleanOptionalAction,
        help="allocate again without each kind of rule, to say what it costs (default: with quotas or teams)",
    )
    inputs.add_allowance(parser)
    outputs.configure_results(parser)
    inputs.add_json(parser)


def run(args: argparse.Namespace) -> int:
    outputs.check_results(args, [args.keep])
    given = inputs.Inputs(args)
    outputs.check_for(args, market := given.market)
    held = timetables.read(given, args.keep) if market.has_timetables else given.kept(args.keep)
    given.tell_notices()
    if args.ties != "order":
        tell("notice: allocate breaks the ties itself; for a lottery, use matchsway lottery")
    with watching() as watch:
        allowance = given.allowance(args.time_limit, args.effort, outputs.seconds_to_save(args, market))
        found = allocate_watched(market, args.objective, held, allowance, args.seed, watch)
        costs = _costs(args, found, allowance, watch)
    about_costs = {"rule_costs": [x._asdict() for x in costs]} if costs else {}
    if market.has_timetables:
        return timetables.hand_out(
            args, cast(Timetabled, found), {"What the rules cost:": costs}, about_costs
        )
    outputs.save_results(args, market, found.matching, found.results)
    code = exit_code(found.status)
    if args.json:
        show_json(found.to_dict() | about_costs)
        return code
    verdict(found.sentences[0])
    for line in (*found.sentences[1:], *(f"Note: {note}." for note in found.notes)):
        say(line)
    if found.matching is not None:
        show_choices(found)
        section("What the rules cost:", costs, len(costs))
        show_rules(found.overview)
        show_blocking(market, found.matching, found.overview.objections, ())
        show_matching(market, found.matching)
    return code


def _costs(
    args: argparse.Namespace, found: Allocation, allowance: Allowance, watch: Watch | None
) -> list[RuleCost]:
    """Unless they are asked for, they get only what a search that has finished leaves over."""
    if not found.market.has_rules:
        return []
    work = work_for(found.market)
    if args.costs:
        return costs_beside(found, Allowance(work=work), watch)
    if args.costs is None and found.assignment is not None and arrays_of(found.market).limits.counts_people:
        if found.status == "optimal":
            return costs_beside(found, allowance.part(work / max(allowance.left, work)), watch)
        tell("notice: --costs says what each kind of rule costs")
    return []


def show_choices(found: Allocation) -> None:
    """How many got which choice, and with ties what a lottery gives and what it is safe from."""
    shown = {"This allocation": found.overview.ranks}
    if lottery := found.warning and found.lottery:
        shown["A lottery"] = lottery.ranks
    numbers = sorted({number for ranks in shown.values() for number in ranks})
    rows = [
        ["", *shown],
        *([nth(n), *(f"{ranks.get(n, 0):,}" for ranks in shown.values())] for n in numbers[:SHOWN]),
    ]

    def add(label: str, figure: Callable[[Mapping[int, int]], object]) -> None:
        rows.append([label, *(f"{figure(ranks)}" for ranks in shown.values())])

    if len(numbers) > SHOWN:
        add("worse", lambda ranks: f"{sum(ranks.get(n, 0) for n in numbers[SHOWN:]):,}")
    add("no place", lambda ranks: f"{len(found.market.left) - sum(ranks.values()):,}")
    if found.matching:  # of those placed; sums of different numbers of people would not compare
        add("average choice", lambda ranks: f"{fmean(ranks, ranks.values()):.2f}")
    section("Which choice they get:", columns(rows), len(rows), len(rows))
    if found.warning:
        say()
        if lottery:
            say(f"The lottery is that of matchsway lottery --seed {found.seed}.")
        say(found.warning)
