"""`revise`, and what it returns."""

from __future__ import annotations

import time
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, cast

import numpy as np

from matchsway.analysis.overview import Overview
from matchsway.analysis.place_tables import WithChanges
from matchsway.analysis.reasons.placement import Placement, placement
from matchsway.analysis.reasons.provenance import Places, Provenance
from matchsway.analysis.reasons.refusals import Refusals
from matchsway.analysis.repeatability import Repeatability, holds_in_words
from matchsway.analysis.results_file import Results
from matchsway.analysis.revision.causes import Causes, Change, Effect, totals_of
from matchsway.analysis.revision.comparing import compared
from matchsway.analysis.revision.differences import Differences
from matchsway.analysis.revision.holding import holds_in
from matchsway.analysis.revision.proofs import Disturbance, proofs_in_words
from matchsway.analysis.revision.telling import telling_again, totals_in_words
from matchsway.analysis.rule_clashes import NOT_FOUND, Impasse, outcome_as_dict, status_of
from matchsway.analysis.timetables.holds import TimetableHolds
from matchsway.analysis.timetables.revision import published_for, revision_for
from matchsway.formats.writing.sheets import Sheet
from matchsway.market.market import Market, arrays_of, origin_of
from matchsway.market.matching import Assigning, Assignment, Matching, as_choice
from matchsway.market.names import Name
from matchsway.market.ties import BY_ORDER
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.progress import Watch
from matchsway.solving.engine.result import FORMAT, Status
from matchsway.solving.revise import least_disturbing
from matchsway.solving.revising.disturbance import disturbance, with_promises
from matchsway.solving.revising.finishing import passed_over
from matchsway.stability.keeping import Kept
from matchsway.support.checks import whole_number
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE
from matchsway.support.wording import listing

_MOST_NAMED = 20
_SPENT = 0.95  # of the time limit; the rest is for verifying and reporting


@dataclass(frozen=True, eq=False, repr=False)
class Revision(Assigning, WithChanges):
    """What `revise` returns: the new allocation, its `changes` with their causes, and whom `to_tell`."""

    market: Market
    matching: Matching | None  # None only under rules: there is no allocation, or none was found in time
    promised: bool
    differences: Differences
    levels: tuple[Disturbance, ...]
    seconds: float
    notes: tuple[str, ...]
    impasse: Impasse | None = None
    run: Repeatability = field(default_factory=Repeatability)
    kept: Places = field(default_factory=dict)  # every claim is about the rest, revised around these
    released: tuple[Name, ...] = ()  # held in the published file, which could not be kept up

    @property
    def repeatable(self) -> bool:
        """Whether the same call gives the same answer again. It does unless the search was cut short."""
        return self.run.repeatable

    @property
    def status(self) -> Status:
        return status_of(self.matching is not None, all(level.proven for level in self.levels), self.impasse)

    @cached_property
    def overview(self) -> Overview:
        if self.matching is None:
            raise InputError(f"there is no allocation to speak of. {' '.join(self.outcome)}")
        return Overview(self.market, self.matching, self.differences.places if self.promised else None)

    @cached_property
    def changes(self) -> tuple[Change, ...]:
        """Of everyone who is still in the market and has not what was published. The losses come first."""
        return () if self.matching is None else tuple(self._causes.changes(self.provenance))

    @cached_property
    def _causes(self) -> Causes:
        return Causes(self.differences, self.overview.got, self.kept)

    @cached_property
    def provenance(self) -> Provenance:
        return self._causes.provenance()

    @property
    def totals(self) -> dict[Effect, int]:
        return totals_of(self.changes)

    @property
    def held_off(self) -> list[tuple[Name, Name]]:
        """The pairs that would be objections, but for a promise."""
        return [] if self.matching is None else self.overview.held_off

    @property
    def to_tell(self) -> list[Name]:
        """Those whose result has changed, and those who have had none."""
        return list(dict.fromkeys([*(change.left for change in self.changes), *self.differences.new]))

    @property
    def sentences(self) -> list[str]:
        """What differs, the totals, and what is proven."""
        return [*self.differences.sentences, *self.outcome]

    @cached_property
    def about_waiting(self) -> list[str]:
        """Says so if a waiting list was not followed."""
        if self.matching is None:
            return []
        rest: Differences = self.differences
        matching: Mapping[Name, Name] = self.matching
        if self.kept:  # they wait for nothing
            rest = Differences(Kept(self.market, self.kept).rest, rest.places)
            matching = {a: b for a, b in matching.items() if a not in self.kept}
        if not (places := passed_over(rest.arrays, as_choice(rest.arrays, matching), rest.published.pair)):
            return []
        where = listing([rest.arrays.roster.label(b) for b in places])
        return [
            f"At {where}, a free place does not go to the first on the waiting list. No revision was found "
            "that follows every list, and yet moves as few people and places as many."
        ]

    @cached_property
    def chance(self) -> list[str]:
        """Says so if the order of rows had a say: some newcomer has an equal who still wants that place."""
        if self.matching is None or self.market.tie_break != BY_ORDER:
            return []
        got = self.overview.got
        new = got.choice[(got.choice != NONE) & (got.choice != self.differences.published.pair)]
        ties = got.first[got.lists.mirror]
        if not np.isin(ties[got.wishes], ties[new]).any():
            return []
        return [
            "Where it makes no difference to the number of moves, the order of the rows decides between "
            "equals; --ties tickets draws lots instead."
        ]

    @property
    def outcome(self) -> list[str]:
        if self.impasse is not None:
            return self.impasse.sentences
        if self.matching is None:
            return [NOT_FOUND]
        overview = self.overview
        standing = [overview.sentences[0], *overview.about_rules, *self._about_holds]
        remarks = [*overview.about_promises, *self.about_waiting, *self.chance, *self.run.caveat]
        return [totals_in_words(self.totals), *standing, *self.proofs, *remarks]

    @property
    def _about_holds(self) -> list[str]:
        overview, found = self.overview, list[str]()
        kept, released = (
            listing([overview.got.roster.called("left", a) for a in names], _MOST_NAMED)
            for names in (self.kept, self.released)
        )
        if released:
            found.append(
                f"No longer held where the organiser put them, as the limits do not allow it: {released}."
            )
        if kept:
            found.append(f"Held where the organiser put them: {kept}. What is proven is so with these held.")
        return found + overview.complaints * bool(overview.objections)

    @property
    def proofs(self) -> list[str]:
        closed = set(self.differences.closed)
        closures = any(change.before in closed for change in self.changes)
        return [proofs_in_words(self.levels, len(self.market.left), closures)]

    @cached_property
    def _refusals(self) -> Refusals:
        return Refusals(self.overview.got, origin_of(self.market), self.provenance)

    def explain(self, left: Name) -> Placement:
        """What one left agent has now, and why not more. It names nobody else."""
        refusals = self._refusals
        return placement(refusals, refusals.got.roster.number("left", left, "explain"))

    def results(self) -> Results:
        """For `write_results`."""
        how = "break the fewest promises, move the fewest" if self.promised else "move the fewest"
        method = [
            f"A published allocation was revised, with the aim to {how}, and then place the most.",
            *self.sentences,
        ]
        columns, sheets = telling_again(self.differences.places, self.changes, self.to_tell)
        sheets.append(Sheet("What differs", ["Name", "What"], self.differences.rows))
        repeat = self.run.recipe(f"revise {'with' if self.promised else 'without'} promises")
        repeat += holds_in_words(self.overview.got.roster, self.kept)
        return Results(self.overview, self._refusals, method, columns, sheets, True, repeat=repeat)

    def to_dict(self) -> dict[str, Any]:
        """What `matchsway revise --json` prints."""
        matching = self.matching
        return {
            "format": FORMAT,
            "status": self.status,
            "promised": self.promised,
            **self.run.to_dict(),
            "differences": self.differences.to_dict(),
            "levels": [{**level._asdict(), "proven": level.proven} for level in self.levels],
            "totals": self.totals,
            "changes": [change._asdict() for change in self.changes],
            "kept": dict(self.kept),
            "released": list(self.released),
            "held_off": self.held_off,
            "to_tell": self.to_tell,
            "sentences": self.sentences,
            "notes": list(self.notes),
            "seconds": round(self.seconds, 3),
            **outcome_as_dict(None if matching is None else self.overview, self.impasse),
        }

    def __repr__(self) -> str:
        return f"<Revision: {' '.join(self.sentences)}>"


def revise(
    market: Market,
    published: Mapping[Any, Any] | Assignment,
    promised: bool = True,
    time_limit: float | None = 30,
    seed: int = 0,
    *,
    renamed: Mapping[Any, Any] | None = None,
    gone: Collection[Any] = (),
    effort: float | None = None,
    keep: Any = None,
) -> Revision:
    """The allocation of today's `market` that keeps its rules, has no objection, and moves the fewest.

    `published` maps left names to right names or None, and may name agents who are no longer there. If it
    is `promised`, nobody can object to someone who holds their published place, and as few as possible end
    with nothing better than a place that they could still have had. Then it places the most.
    The `effort`, and what is `repeatable`, are as in `allocate`.

    The pairs to `keep` are held. So are those that a results file marks as held by the organiser, unless
    the limits no longer allow it; the `sentences` then name who is `released`.

    Where people have timetables, `published` and `keep` are assignments. It then breaks the fewest promises,
    loses the fewest published places, and gives everyone a first place before anyone a second.

    A missing name that resembles a new one raises an `InputError` with `questions`. Answer it by mapping
    the old name to the new in `renamed`, or by listing it as `gone`.

    >>> market = Market({"bo": ["x"], "cy": ["x"]}, {"x": ["cy", "bo"]})
    >>> revise(market, {"bo": "x"}).matching, revise(market, {"bo": "x"}, promised=False).matching
    ({'bo': 'x'}, {'cy': 'x'})
    """
    allowance = Allowance.of(time_limit, effort)
    if arrays_of(market).has_timetables:
        told, seed = published_for(market, published, renamed, gone), whole_number(seed, "the seed", 0, None)
        return cast(
            Revision, revision_for(market, told, bool(promised), TimetableHolds(keep), allowance, seed, None)
        )
    return revise_holding(
        market, compared(market, published, renamed, gone), promised, allowance, seed, None, keep
    )


def revise_holding(
    market: Market,
    differences: Differences,
    promised: bool,
    allowance: Allowance,
    seed: int,
    watch: Watch | None,
    keep: Mapping[Any, Any] | None,
) -> Revision:
    """As `revise`, with the `watch` of `solve_watched`."""
    opened, kept, marked, lapsed = holds_in(market, differences, keep)
    if marked:
        theirs = Differences(opened, differences.places, differences.notices)
        found = revise_watched(opened, theirs, promised, allowance, seed, watch, {**marked, **kept})
        if found.impasse is None:
            return replace(found, released=tuple(lapsed))
    found = revise_watched(market, differences, promised, allowance, seed, watch, kept)
    return replace(found, released=(*lapsed, *marked))


def revise_watched(
    market: Market,
    differences: Differences,
    promised: bool,
    allowance: Allowance,
    seed: int,
    watch: Watch | None,
    held: Places,
) -> Revision:
    """Around just those who are `held`."""
    started, seed, promised = time.monotonic(), whole_number(seed, "the seed", 0, None), bool(promised)
    arrays, kept = arrays_of(market), Kept(market, held) if held else None
    rest = Differences(kept.rest, differences.places) if kept else differences
    found = least_disturbing(rest.arrays, rest.published, promised, allowance.part(_SPENT), seed, watch)
    matching, levels, impasse = None, list[Disturbance](), None
    if found.choice is not None:
        matching, losses = Matching.of(rest.arrays, found.choice), found.losses
        if kept:  # what the held lose counts in the whole
            matching = kept.joined(matching)
            losses = disturbance(arrays, differences.published, promised).losses(as_choice(arrays, matching))
        bounds = (
            bound + whole - own for bound, whole, own in zip(found.bounds, losses, found.losses, strict=True)
        )
        broken, moved, unplaced = zip(losses, bounds, strict=True)
        if promised:
            levels.append(Disturbance("broken", *broken))
        levels.append(Disturbance("moved", *moved))
        levels.append(Disturbance("placed", *(arrays.lists.n_left - number for number in unplaced)))
    elif found.impossible:
        impasse = Impasse(with_promises(arrays, differences.published, promised), allowance.left, seed, kept)
    seconds, run = time.monotonic() - started, Repeatability.of(allowance, seed)
    return Revision(
        market, matching, promised, differences, tuple(levels), seconds, found.notes, impasse, run, held
    )
