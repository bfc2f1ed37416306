"""The lottery and the three objectives, each carried out, so that the choice is between results."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from matchsway.analysis.allocation import allocate_watched
from matchsway.analysis.lottery import by_tie_rule
from matchsway.analysis.overview import Overview
from matchsway.analysis.reasons.provenance import Provenance, Recipe
from matchsway.market.amending import loads
from matchsway.market.market import TieBreak, arrays_of
from matchsway.market.matching import as_choice
from matchsway.market.names import Name
from matchsway.questions.goals.levels import SUMS, Best, Levels
from matchsway.season.amendments import limits_of
from matchsway.season.differing import other_holds
from matchsway.season.figures import Figures
from matchsway.season.filling import emptied
from matchsway.season.monitor import Monitor
from matchsway.season.proposals import Kind, Proposal
from matchsway.season.settling import anchored, replacing
from matchsway.season.timetables.methods import carried_out
from matchsway.season.work import LOTTERY, TITLES, Work
from matchsway.solving.engine.result import FORMAT
from matchsway.support.errors import InputError
from matchsway.support.notebooks import Tabulation, as_frame, rows_as_html, tabulated

EFFORT = 15  # of each


class MethodResult(NamedTuple):
    """One method, carried out."""

    method: str
    work: Work | None
    proofs: Sequence[str]  # or why there is no work
    proven: bool = False

    @property
    def overview(self) -> Overview | None:
        return self.work.overview if self.work else None


class Comparison(NamedTuple):
    """What `Season.compare` returns."""

    asked: Work
    drawn: Work  # the same, with tickets
    candidates: Sequence[MethodResult]

    @property
    def seed(self) -> int:
        return self.drawn.sources.seed

    @property
    def sentences(self) -> list[str]:
        """One line for each method."""
        figures = {x.method: Figures.of(x.overview) for x in self.candidates if x.overview}
        found = []
        for each in self.candidates:
            if each.overview is None:
                found.append(f"{TITLES[each.method]}: {' '.join(each.proofs)}")
                continue
            price = figures[each.method].price(list(figures.values()))
            against = f" Against the best here: {price}." if price else ""
            found.append(f"{TITLES[each.method]}: {each.overview.sentences[0]}{against}")
        return found

    def to_dict(self) -> dict[str, Any]:
        """What `matchsway season FILE compare --json` prints."""
        methods = {
            x.method: {
                **(Figures.of(x.overview).to_dict() if x.overview else {"placed": None}),
                "proven": x.proven,
                "sentences": list(x.proofs),
            }
            for x in self.candidates
        }
        return {"format": FORMAT, "seed": self.seed, "methods": methods}

    def _table(self) -> Tabulation:
        lines = [{"method": method, **figures} for method, figures in self.to_dict()["methods"].items()]
        headers = [key for key in ("method", *Figures._fields, "proven") if any(key in x for x in lines)]
        return tabulated(headers, ([*map(line.get, headers)] for line in lines))

    # A named tuple can have no other base, so it is no `Tabular`.
    def to_frame(self) -> Any:
        """A row for each method, as a pandas DataFrame."""
        return as_frame(self._table())

    def _repr_html_(self) -> str:
        return rows_as_html(self._table())

    def fits(self, work: Work) -> bool:
        """Whether nothing that it rests on has changed."""
        return any(
            work.intake is x.intake
            and (work.limits, work.pins, work.moves, work.state.holds)
            == (x.limits, x.pins, x.moves, x.state.holds)
            for x in (self.asked, self.drawn)
        )


def with_tie_rule(work: Work, ties: TieBreak, seed: int) -> Work:
    """A draft."""
    intake = work.intake
    if (ties, seed) != (work.sources.ties, work.sources.seed):
        intake = replace(intake, read=intake.read.with_sources(ties=ties, seed=seed, drawn_as={}))
    return replace(work, intake=intake, favoured=None)


def _carried_out(draft: Work, matching: Mapping[Name, Name], provenance: Provenance) -> Work:
    """The `matching` is the method's, around the pins. The moves come after it."""
    provenance = provenance._replace(losses=draft.provenance.losses)
    work = replace(draft, allocation=draft.with_moves(matching), provenance=provenance)
    return anchored(work.following({a: matching.get(a) for a in work.places}) if draft.moves else work)


def drawn(draft: Work) -> MethodResult:
    """By the draft's tie rule."""
    draft = replace(emptied(draft), favoured=None)
    found = by_tie_rule(draft.market, draft.pins, draft.sources.seed)
    if found.matching is None:
        return MethodResult(LOTTERY, None, found.sentences)
    return MethodResult(LOTTERY, _carried_out(draft, found.matching, found.provenance), found.about_mending)


def best(draft: Work, objective: Best, effort: float, monitor: Monitor) -> MethodResult:
    draft, seed = replace(emptied(draft), favoured=None), draft.sources.seed  # by the files and seed alone
    found = allocate_watched(
        draft.market, objective, draft.pins or None, monitor.allowance(effort), seed, monitor.watch
    )
    if found.matching is None:
        return MethodResult(objective, None, found.sentences)
    recipe = Recipe(objective, found.run, draft.pins, arrays_of(draft.market).fingerprint())
    work = _carried_out(draft, found.matching, found.provenance._replace(recipe=recipe))
    if found.status == "optimal":
        return MethodResult(objective, work, found.proofs, True)
    proofs = [f"It is the best that the search found. No method can place more than {found.bound:,}."]
    return MethodResult(objective, work, [*proofs, *found.run.aside])


def _pooled(candidates: Sequence[MethodResult]) -> Iterator[MethodResult]:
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
        work = rivals[losses.index(min(losses))]
        provenance = work.provenance._replace(method=candidate.method, costs={})
        yield candidate._replace(work=work.noting(provenance=provenance))


def with_moves_pinned(draft: Work) -> Work:
    """If they fit. As moves they would overfill the places that others are given, or leave one empty."""
    capacities = limits_of(draft.market).capacities
    if draft.moves and not all(rule.kept for rule in draft.overview.rules_in_force):
        return draft
    if all(n <= capacities[holder] for holder, n in loads(draft.market, draft.held).items()):
        return draft.holding(draft.held, {})
    return draft


def compared(work: Work, methods: Collection[str], seed: int, effort: float, monitor: Monitor) -> Comparison:
    monitor.tell("drawing the lottery")
    monitor.searching.set()
    draft = with_moves_pinned(with_tie_rule(emptied(work), "tickets", seed))
    if work.has_timetables:
        candidates = []
        for method in methods:
            monitor.topic = TITLES[method].lower()
            candidates.append(MethodResult(method, *carried_out(draft, method, effort, monitor)))
        return Comparison(work, draft, candidates)
    lottery, computed = [drawn(draft)] if LOTTERY in methods else [], []
    for objective in (each for each in SUMS if each in methods):
        monitor.topic = TITLES[objective].lower()
        computed.append(best(draft, objective, effort, monitor))
    return Comparison(work, draft, [*lottery, *_pooled(computed)])


def choose(now: Work, method: str, comparison: Comparison) -> Proposal:
    if not comparison.fits(now):
        raise InputError("that method has not been worked out for the files as they are now")
    candidate = next(each for each in comparison.candidates if each.method == method)
    return _taking(now, candidate, f"Chose “{TITLES[method]}”, with draw number {comparison.seed}")


def break_ties(now: Work, ties: TieBreak, seed: int) -> Proposal:
    arrays_of(now.market).refuse_timetables("a tie rule other than the draft's tickets")
    draft = with_tie_rule(now, ties, seed)
    return _taking(now, drawn(draft), f"Broke ties by {draft.market.tie_break or 'a new rule'}")


def _taking(now: Work, candidate: MethodResult, title: str) -> Proposal:
    if candidate.work is None:
        raise InputError("\n".join(candidate.proofs))
    work = candidate.work.continuing(now)
    kind: Kind = "replacement" if now.begun else "first choice"
    notes = list(other_holds(now, work))
    return replacing(now, Proposal(title, work, kind, notes=notes, proofs=candidate.proofs))
