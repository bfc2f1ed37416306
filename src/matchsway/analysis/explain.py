"""Why two agents are or are not together, and what would change that."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, cast, overload

import numpy as np

from matchsway.analysis.allocation import allocate
from matchsway.analysis.odds import lottery_of, odds
from matchsway.analysis.pair_story import Story, Together
from matchsway.analysis.reasons.cost_to_others import costs_of
from matchsway.analysis.reasons.placement import Placement, about_pair, placement
from matchsway.analysis.reasons.provenance import Provenance
from matchsway.analysis.reasons.refusals import Refusals
from matchsway.analysis.revision.causes import Causes
from matchsway.analysis.revision.differences import Differences
from matchsway.analysis.shared_clock import Enquiry, Progress, as_dicts
from matchsway.analysis.timetables.overview import TimetableOverview
from matchsway.analysis.timetables.reasons import Reasons
from matchsway.analysis.who_got_what import WhoGotWhat
from matchsway.market.market import Market, arrays_of, origin_of
from matchsway.market.names import Agent, Name
from matchsway.questions.actions import Seats, Tiebreak
from matchsway.questions.goals import Exclude, Include
from matchsway.questions.goals.levels import Best
from matchsway.solving.engine.result import FORMAT, Result
from matchsway.stability.occupancy import Occupancy
from matchsway.stability.supervised import has_left_optimal
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE
from matchsway.support.notebooks import Tabular, Tabulation, tabulated
from matchsway.support.wording import counted, proviso


@dataclass(frozen=True)
class Explanation(Tabular):
    """What `explain` returns for a pair: why they are together or not, and what would change that."""

    left: Name
    right: Name
    together: Together | None  # in how many of the stable matchings; under rules, None if time ran out
    sentences: tuple[str, ...]  # the verdict, then the reasons
    holders: tuple[
        Name, ...
    ] = ()  # of the right agent's places, in the given matching or the left-optimal one
    ahead: tuple[Name, ...] = ()  # others whom it strictly prefers, and who strictly prefer it to their lot
    tie_break_decided: bool = False  # another order of the two agents' own ties changes `together`
    to_join: dict[str, Result] = field(default_factory=dict)  # per action; from "some" this is to "all"
    to_part: dict[str, Result] = field(default_factory=dict)  # per action; from "some" this is to "none"
    chance: float | None = None  # of being together in the left-optimal matching, under a lottery
    any_tie_break: Literal["found", "impossible", "unsettled"] | None = None  # that brings them together

    def _table(self) -> Tabulation:
        rows = [
            (goal, kind, result.status, result.cost, result.lower_bound)
            for goal, prices in (("join", self.to_join), ("part", self.to_part))
            for kind, result in prices.items()
        ]
        return tabulated(("to", "action", "status", "cost", "lower_bound"), rows)

    def to_dict(self) -> dict[str, Any]:
        """What `matchsway explain --json` prints."""
        plain = {key: list(value) if isinstance(value, tuple) else value for key, value in vars(self).items()}
        return {
            "format": FORMAT,
            **plain,
            "to_join": as_dicts(self.to_join),
            "to_part": as_dicts(self.to_part),
        }


@overload
def explain(market: Market, left: Name, right: None = None, **options: Any) -> Placement: ...
@overload
def explain(market: Market, left: Name, right: Name, **options: Any) -> Explanation: ...
def explain(  # type: ignore[misc]
    market: Market,
    left: Name,
    right: Name | None = None,
    *,
    matching: Mapping[Any, Any] | None = None,
    candidates: Iterable[Agent] = (),
    time_limit: float | None = 60,
    seed: int = 0,
    progress: Progress | None = None,
    free_ties: bool = False,
    objective: Best | None = None,
    published: Mapping[Name, Name | None] | None = None,
) -> Explanation | Placement:
    """Whether and why the pair is in the stable matchings, and the cheapest change under each action.

    With no `right`: a letter to `left`, on what they got and why not more. That is about `matching`, which
    may be any allocation, or else the left-optimal one. A pair's explanation then begins with it too.

    `time_limit` covers all of it. Add is tried if there are `candidates`, who count as absent throughout.
    With `free_ties`, every price allows any tie-break, and `matching` is not held to the stated one.
    With an `objective`, `matching` is taken to have been chosen by it, and defaults to that of `allocate`.
    So it does, by "ranks", under rules that leave no left-optimal matching.
    If `matching` is a revision, the places that were `published` before it count as promises in it.
    Where people have timetables there is only the letter, and `matching` is an assignment.

    >>> market = Market({"a": ["x"], "b": ["x"]}, {"x": ["b", "a"]})
    >>> explain(market, "a", "x").sentences[0]
    'a and x are together in no stable matching.'
    >>> explain(market, "a").sentences[1]  # doctest: +ELLIPSIS
    'x (your 1st choice) is full: it has 1 place, ... It ranks all who won a place above you.'
    """
    if arrays_of(market).has_timetables:
        if right is not None or published is not None or list(candidates):
            arrays_of(market).refuse_timetables("an explanation of a pair, a revision or candidates")
        if matching is None:
            return allocate(market, objective or "ranks", None, time_limit, seed).explain(left)
        overview = TimetableOverview(market, matching)
        return cast(Placement, Reasons(overview).of(overview.roster.number("left", left, "explain")))
    if published is not None and matching is None:
        raise InputError("explain needs the matching that revises what was published")
    enquiry = Enquiry(market, candidates, time_limit, seed, progress, free_ties)
    if objective is None and matching is None and not has_left_optimal(arrays_of(enquiry.market)):
        objective = "ranks"
    caveat = list[str]()
    if objective is not None and matching is None:
        share = 1 if right is None else 0.5
        found = allocate(enquiry.market, objective, None, share * enquiry.remaining, seed)
        matching, caveat = found.overview.matching, found.run.aside
    got = WhoGotWhat(enquiry.market, matching, published)
    where = "In this allocation" if published is None else "In this revision"
    if published is not None:
        provenance = Causes(Differences(enquiry.market, published), got).provenance()
    elif objective is None:
        provenance = Provenance.recognised(got, seed, {}, free_ties)
    else:
        provenance = Provenance("objective", objective, costs_of(got, objective, seed))
    refusals = Refusals(got, origin_of(enquiry.market), provenance)
    if right is not None:
        story = _of_pair(enquiry, left, right, refusals, None if matching is None else where)
        return replace(story, sentences=(*story.sentences, *caveat))
    if matching is None:
        best = got.roster.nouns.left.many
        where = f"In the stable matching best for {best}{proviso(enquiry.market.tie_break)}"
    told = placement(refusals, got.roster.number("left", left, "explain"), where)
    return replace(told, notes=(*told.notes, *caveat))


def _of_pair(enquiry: Enquiry, left: Name, right: Name, refusals: Refusals, where: str | None) -> Explanation:
    got = refusals.got
    roster, lists, *_ = arrays = arrays_of(enquiry.market)
    a = roster.number("left", left, "explain")
    b = roster.number("right", right, "explain")
    left, right, pair = roster.everyone[a], roster.everyone[b], lists.entry(a, b)
    if pair == NONE:
        never = f"{roster.label(a)} and {roster.label(b)} are together in no stable matching."
        return Explanation(
            left, right, "none", (never, "They do not both list each other, and no edit changes that.")
        )
    if arrays.rules is not None:
        return _under_rules(enquiry, pair, refusals, where or "In the left-optimal matching")
    story = Story(WhoGotWhat(enquiry.market, None) if where else got, pair)
    together = story.together
    decided, about_ties = story.tie_break()
    chance = any_tie_break = None
    if arrays.ties is not None:
        chance, any_tie_break, about_lottery = _lottery(enquiry, left, right, together)
        about_ties += about_lottery
    actions = [Seats(), *enquiry.actions]
    to_join, to_part, every = {}, {}, together == "some"
    if together != "all":
        to_join = enquiry.each_action(
            Include([(left, right)], every), 0.5 if every else 1, "joining them", actions
        )
    if together != "none":
        to_part = enquiry.each_action(Exclude([(left, right)], every), 1, "parting them", actions)
    sentences = (
        *(about_pair(refusals, pair, where) if where else ()),
        story.verdict(),
        *story.reasons(),
        *about_ties,
    )
    rivals = lists.partner[got.taken(b)], got.ahead(pair)
    holders, ahead = (tuple(roster.everyone[x] for x in agents) for agents in rivals)
    return Explanation(
        left, right, together, sentences, holders, ahead, decided, to_join, to_part, chance, any_tie_break
    )


def _under_rules(enquiry: Enquiry, pair: int, refusals: Refusals, where: str) -> Explanation:
    """Whether some stable matching has the pair, or lacks it, is then a search too."""
    got = refusals.got
    left, right = got.arrays.named_pairs(np.array([pair]))[0]
    actions = [Seats(), *enquiry.actions]
    a, b = got.roster.ends((left, right), "explain")
    joining, parting = (
        enquiry.ask(
            enquiry.market,
            goal([(left, right)]),
            [Tiebreak(price=0)],
            enquiry.remaining / 4,
            "trying other allocations",
        ).status
        for goal in (Include, Exclude)
    )
    is_stable = Occupancy(got.arrays, got.choice).stable  # whatever has been promised
    shown = pair in got.choice if is_stable else None  # by the allocation itself
    joined, parted = shown is True or joining == "optimal", shown is False or parting == "optimal"
    both = f"{got.roster.label(a)} and {got.roster.label(b)} are together in"
    kind = "allocation that keeps the rules with no objection"
    together: Together | None
    if joining == "infeasible":
        together, verdict = "none", f"{both} no {kind}."
    elif parting == "infeasible":
        together, verdict = "all", f"{both} every {kind}."
    elif joined and parted:
        together, verdict = "some", f"{both} some {kind}, but not in every one."
    else:
        together = None
        verdict = f"Whether {both} {'every' if joined else 'any'} {kind} was not settled in time."
    to_join = (
        {}
        if joined
        else enquiry.each_action(Include([(left, right)]), 1 if parted else 0.5, "joining them", actions)
    )
    to_part = {} if parted else enquiry.each_action(Exclude([(left, right)]), 1, "parting them", actions)
    rivals = got.lists.partner[got.taken(b)], got.ahead(pair)
    holders, ahead = (tuple(got.roster.everyone[x] for x in agents) for agents in rivals)
    sentences = (*about_pair(refusals, pair, where), verdict)
    return Explanation(left, right, together, sentences, holders, ahead, False, to_join, to_part)


def _lottery(enquiry: Enquiry, left: Name, right: Name, together: Together) -> tuple[float, Any, list[str]]:
    enquiry.progress("drawing lotteries")
    market = enquiry.market
    drawn = odds(market, seed=enquiry.seed, ties=lottery_of(market), time_limit=enquiry.remaining / 10)
    chance = drawn.chance(left, right)
    sentences = [
        f"With ties broken by lottery, the left-optimal matching has them together with a chance of "
        f"{drawn.in_words(chance)}, by {counted(drawn.draws, 'draw')}."
    ]
    if together != "none":
        return chance, "found", sentences
    status = "optimal"
    if not chance:
        goal, allowed = Include([(left, right)]), enquiry.remaining / 5
        status = enquiry.ask(market, goal, [Tiebreak(price=0)], allowed, "trying other tie-breaks").status
    verdict, sentence = {
        "infeasible": ("impossible", "No tie-break at all brings them together. This is proven."),
        "unknown": ("unsettled", "Whether any tie-break brings them together was not settled in time."),
    }.get(status, ("found", "Some other tie-break brings them together, with no edit and no objection."))
    return chance, verdict, [*sentences, sentence]
