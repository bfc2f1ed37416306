"""A result for people: the verdict, the edits, then who gains or loses a partner."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from matchsway.actions import Action
from matchsway.analysis.enquiry import price_in_words
from matchsway.cli.terminal import say, section, verdict
from matchsway.goals import Goal, Include, PairGoal, Stable, Unique
from matchsway.market import Market
from matchsway.matching import Matching
from matchsway.names import Name
from matchsway.question import pose
from matchsway.result import Result
from matchsway.stability.deferred_acceptance import optimal_choice
from matchsway.wording import counted, edit_count, listing


def show_result(market: Market, goal: Goal, action: Action, result: Result) -> None:
    headline, *rest = _verdict(goal, action, result)
    verdict(headline)
    for line in (*rest, *(f"Note: {note}." for note in result.notes)):
        say(line)
    if result.matching is None:
        return
    section("Edits:", result.edits, len(result.edits))
    lists = market._lists
    today = Matching.of(market, optimal_choice(lists, seats=lists.seats * ~pose(market, goal, action).absent))
    changes = list(_changes(market, today, result.matching))
    section("Against the left-optimal matching before the edits:", changes, len(changes))


def _wish(goal: Goal) -> str:
    if isinstance(goal, PairGoal):
        pairs = listing([f"{a} with {b}" for a, b in goal.pairs], most=3)
        verb = "match" if isinstance(goal, Include) else "avoid matching"
        return f"{verb} {pairs} in {'every' if goal.every else 'a'} stable matching"
    if isinstance(goal, Unique):
        return (
            "leave one stable matching" if goal.matching is None else "make the matching the only stable one"
        )
    return f"make the matching {'stable' if isinstance(goal, Stable) else 'unstable'}"


def _verdict(goal: Goal, action: Action, result: Result) -> list[str]:
    wish = _wish(goal)
    if result.status == "infeasible":
        within = "" if result.budget is None else f" within a budget of {result.budget:,}"
        return [f"Impossible{within}: {result.action} edits cannot {wish}."]
    if result.cost is None:
        return [f"No answer found. To {wish} costs at least {result.lower_bound:,}, if it can be done."]
    if result.cost == 0:
        return [f"No change is needed to {wish}."]
    size = edit_count(result.action, result.cost)
    if action.prices:
        size = f"{counted(len(result.edits), 'edit')} costing {result.cost:,}"
    if result.status == "optimal":
        return [f"It takes {size} to {wish}. This is the proven minimum."]
    return [
        f"It takes at most {size} to {wish}.",
        f"This is not proven cheapest: the minimum is at least {result.lower_bound:,}.",
    ]


def _changes(market: Market, before: Mapping[Name, Name], after: Mapping[Name, Name]) -> Iterator[str]:
    for name in market.left:
        old, new = before.get(name), after.get(name)
        if old == new:
            continue
        if old is None or new is None:
            yield f"{name} gains {new}" if old is None else f"{name} loses {old}"
        else:
            ranking = market.left[name]
            direction = "up" if ranking.index(new) < ranking.index(old) else "down"
            yield f"{name} moves {direction} from {old} to {new}"


def show_prices(title: str, results: Mapping[str, Result]) -> None:
    """One line for each action, with the first few edits under it."""
    lines = []
    for kind, result in results.items():
        lines += [f"by {kind}: {price_in_words(result)}", *(f"    {edit}" for edit in result.edits[:3])]
        if len(result.edits) > 3:
            lines.append(f"    ... and {len(result.edits) - 3:,} more")
    section(title, lines, len(lines), len(lines))
