"""The lottery and the three objectives, each carried out, so that the choice is between results."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from matchsway.analysis.allocation import allocate_watched
from matchsway.analysis.overview import Overview
from matchsway.market.market import TieBreak, arrays_of
from matchsway.market.matching import Matching, as_choice
from matchsway.questions.goals.levels import Best, Levels
from matchsway.season.amendments import limits_of
from matchsway.season.monitor import Job
from matchsway.season.settling import anchored, proposed, with_moves
from matchsway.season.tolerance import loads
from matchsway.season.work import BY_TIE_RULE, TITLES, Search, Work
from matchsway.solving.rules.first_allocations import by_proposals, supervisors_turns
from matchsway.stability.keeping import Kept
from matchsway.stability.queries import stable_matching
from matchsway.stability.supervised import has_left_optimal
from matchsway.support.errors import InputError
from matchsway.support.wording import counted, listing, nth

OBJECTIVES: tuple[Best, ...] = ("ranks", "first", "fairest")
EFFORT = 15  # of each, when they are compared


class Figures(NamedTuple):
    placed: int
    first: int
    worst: int  # the choice number; 0 if nobody has one
    at_worst: int
    average: float

    @classmethod
    def of(cls, overview: Overview) -> Figures:
        ranks, worst = overview.ranks, max(overview.ranks, default=0)
        average = fmean(ranks, ranks.values()) if ranks else 0
        return cls(overview.placed, ranks.get(1, 0), worst, ranks.get(worst, 0), average)

    def price(self, rivals: Sequence[Figures]) -> str:
        """What it gives up, against the best of these at each thing."""
        costs = []
        if (most := max(rival.placed for rival in rivals)) > self.placed:
            costs.append(f"{most - self.placed:,} fewer placed")
        if (most := max(rival.first for rival in rivals)) > self.first:
            costs.append(counted(most - self.first, "fewer first choice"))
        # Leaving people out is no way to have fewer bad choices.
        worst, at_worst = min((x.worst, x.at_worst) for x in rivals if x.placed >= self.placed)
        if (worst, at_worst) < (self.worst, self.at_worst):
            costs.append(
                f"{self.at_worst - at_worst * (worst == self.worst):,} more at their {nth(self.worst)} choice"
            )
        return listing(costs)


class Candidate(NamedTuple):
    method: str
    work: Work | None
    proofs: Sequence[str]  # or why there is no work
    proven: bool = False


class Comparison(NamedTuple):
    asked: Work
    drawn: Work  # the same, with tickets
    candidates: Sequence[Candidate]

    def fits(self, work: Work) -> bool:
        """Whether nothing that it rests on has changed."""
        return any(
            work.intake is x.intake and (work.limits, work.pins, work.moves) == (x.limits, x.pins, x.moves)
            for x in (self.asked, self.drawn)
        )


def with_tie_rule(work: Work, ties: TieBreak, seed: int) -> Work:
    """A draft."""
    intake = work.intake
    if (ties, seed) != (work.sources.ties, work.sources.seed):
        intake = replace(intake, read=intake.read.with_sources(ties=ties, seed=seed, drawn_as={}))
    return replace(work, intake=intake, method=BY_TIE_RULE, favoured=None, revised=False, search=None)


def by_tie_rule(draft: Work) -> Work:
    """With minimums, the groups that come out too small are closed and the same tie-break is used again."""
    if has_left_optimal(arrays_of(draft.market)):
        return proposed(draft)
    kept = Kept(draft.market, draft.pins)
    rest = arrays_of(kept.rest)
    if has_left_optimal(rest):
        matching = stable_matching(kept.rest)
    else:
        matching = Matching.of(rest, by_proposals(rest, supervisors_turns(rest)))
    if not (found := Overview(kept.rest, matching)).got.occupancy.stable:
        raise InputError(f"This draw cannot be used. {' '.join(found.complaints)}")
    return replace(draft, allocation=with_moves(draft, kept.joined(matching)), by_proposals=False)


def best(draft: Work, objective: Best, effort: float, job: Job) -> Candidate:
    draft = replace(draft, favoured=None)  # so that the files and the seed are all that it goes by
    found = allocate_watched(
        draft.market, objective, draft.pins or None, job.allowance(effort), draft.sources.seed, job.watch
    )
    if found.matching is None:
        return Candidate(objective, None, found.sentences)
    search = Search(objective, found.run, draft.pins, arrays_of(draft.market).fingerprint())
    allocation = with_moves(draft, found.matching)
    work = anchored(replace(draft, method=objective, revised=False, allocation=allocation, search=search))
    if found.status == "optimal":
        return Candidate(objective, work, found.proofs, True)
    proofs = [f"It is the best that the search found. No method can place more than {found.bound:,}."]
    return Candidate(objective, work, [*proofs, *found.run.aside])


def _pooled(candidates: Sequence[Candidate]) -> Iterator[Candidate]:
    """A search that ran out of time takes another's result, if that is better at its own aim."""
    works = [each.work for each in candidates if each.work]
    for candidate in candidates:
        if candidate.work is None or candidate.proven:
            yield candidate
            continue
        arrays = arrays_of(candidate.work.market)
        levels = Levels(arrays, candidate.method)
        rivals = [candidate.work, *works]
        losses = [levels.losses(as_choice(arrays, work.allocation, overfill=True)) for work in rivals]
        yield candidate._replace(work=replace(rivals[losses.index(min(losses))], method=candidate.method))


def with_moves_pinned(draft: Work) -> Work:
    """If they fit. As moves they would overfill the places that others are given, or leave one empty."""
    capacities = limits_of(draft.market).capacities
    if all(n <= capacities[holder] for holder, n in loads(draft.market, draft.held).items()):
        return draft.holding(draft.held, {})
    return draft


def compared(work: Work, seed: int, job: Job) -> Comparison:
    job.tell("drawing the lottery")
    drawn = with_moves_pinned(with_tie_rule(work, "tickets", seed))
    try:
        candidates = [Candidate(BY_TIE_RULE, by_tie_rule(drawn), [])]
    except InputError as error:
        candidates = [Candidate(BY_TIE_RULE, None, [str(error)])]
    for objective in OBJECTIVES:
        job.topic = TITLES[objective].lower()
        candidates.append(best(drawn, objective, EFFORT, job))
    return Comparison(work, drawn, [candidates[0], *_pooled(candidates[1:])])
