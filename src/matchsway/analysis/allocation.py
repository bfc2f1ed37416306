"""The best allocation as users receive it: what it gives, what is proven, and how a lottery compares."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, cast

from matchsway.analysis.lottery import as_drawn
from matchsway.analysis.overview import Overview
from matchsway.analysis.place_tables import WithOverview
from matchsway.analysis.reasons.cost_to_others import AIMS, costs_of, method_in_words
from matchsway.analysis.reasons.placement import Placement, placement
from matchsway.analysis.reasons.provenance import Provenance
from matchsway.analysis.reasons.refusals import Refusals
from matchsway.analysis.repeatability import Repeatability, holds_in_words
from matchsway.analysis.results_file import Results
from matchsway.analysis.rule_clashes import NOT_FOUND, Impasse, outcome_as_dict, status_of
from matchsway.analysis.standing import Standing
from matchsway.analysis.timetables.best import best_for
from matchsway.analysis.timetables.holds import TimetableHolds
from matchsway.market.market import Market, arrays_of, origin_of, redrawn
from matchsway.market.matching import Assigning, Assignment, Matching, as_mapping
from matchsway.market.names import Name
from matchsway.questions.goals.levels import Best, Level, Levels, checked_objective
from matchsway.solving.allocate import best_allocation
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.level_search import LevelsFound
from matchsway.solving.engine.progress import Watch
from matchsway.solving.engine.result import FORMAT, Status
from matchsway.solving.timetables.even import most_even
from matchsway.stability.keeping import Kept, named_pairs
from matchsway.stability.supervised import lottery_is_safe
from matchsway.support.checks import whole_number
from matchsway.support.errors import InputError
from matchsway.support.wording import counted, listing, nth

_SPENT = 0.97  # of the time limit; the rest is for verifying and reporting
_TOLD = 3  # levels that are not proven; `levels` has them all


@dataclass(frozen=True, eq=False, repr=False)
class Allocation(Assigning, WithOverview):
    """What `allocate` returns. With pairs `kept`, every claim is about the rest, matched around them."""

    market: Market
    matching: Matching | None  # None only under rules: there is no allocation, or none was found in time
    objective: Best
    levels: tuple[Standing, ...]
    seed: int
    seed_chose: bool  # among equally good allocations, so that the order of rows decided nothing
    kept: Mapping[Name, Name | None]
    seconds: float
    notes: tuple[str, ...]
    bound: int | None  # the most that could be placed; None if there is no allocation
    impasse: Impasse | None = None  # why there is none
    run: Repeatability = field(default_factory=Repeatability)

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
            raise InputError(f"there is no allocation to speak of. {' '.join(self.sentences)}")
        return Overview(self.market, self.matching)

    @cached_property
    def lottery(self) -> Overview | None:
        """What one draw of tickets gives, with the same seed, if that alone keeps the rules."""
        drawn = redrawn(self.market, "tickets", self.seed)
        matching, will_do = as_drawn(drawn, self.kept)
        return Overview(drawn, matching) if will_do else None

    def explain(self, left: Name) -> Placement:
        """What one left agent got, and why not more. It names nobody else."""
        refusals = self._refusals
        return placement(refusals, refusals.got.roster.number("left", left, "explain"))

    def results(self) -> Results:
        """For `write_results`."""
        method = method_in_words(self.objective)
        return Results(
            self.overview,
            self._refusals,
            [method, *self.sentences[1:]],
            repeat=self.how_to_repeat,
        )

    @property
    def how_to_repeat(self) -> list[str]:
        recipe = self.run.recipe(f"allocate with the objective {self.objective}")
        return [*recipe, *holds_in_words(arrays_of(self.market).roster, self.kept)]

    @cached_property
    def provenance(self) -> Provenance:
        costs = costs_of(self.overview.got, self.objective, self.seed, self.seed_chose and not self.kept)
        return Provenance("objective", self.objective, costs).around(self.kept)

    @cached_property
    def _refusals(self) -> Refusals:
        return Refusals(self.overview.got, origin_of(self.market), self.provenance)

    @property
    def sentences(self) -> list[str]:
        """The outcome, what is proven of it, and what chose among equals."""
        held = (
            [f"With {counted(len(self.kept), 'pair')} held, what follows is about the rest."]
            if self.kept
            else []
        )
        if self.impasse is not None:
            return self.impasse.sentences
        if self.matching is None:
            return [NOT_FOUND]
        opening = " ".join([self.overview.sentences[0], *self.overview.complaints])
        return [opening, *self.overview.about_rules, *held, *self.proofs, *self.chance, *self.run.caveat]

    @property
    def chance(self) -> list[str]:
        if not self.seed_chose:
            return []
        nouns = arrays_of(self.market).roster.nouns
        draw = f"a draw (number {self.seed})" if nouns.on_page else f"the seed ({self.seed})"
        return [f"Where allocations are equally good, {draw} chooses, not the order of the rows."]

    @property
    def proofs(self) -> list[str]:
        (placed, *later), aim = self.levels, AIMS[self.objective]
        under = "that keeps the rules " if self.market.has_rules else ""
        more = f"No allocation {under}without objections places more"
        if self.status == "optimal":
            return [f"{more}, and none that places as many does better at {aim}. This is proven."]
        most = (
            f"{more}. This is proven."
            if placed.proven
            else f"{more} than {placed.bound:,}; whether one beats {placed.value:,} is not settled."
        )
        if not (left_open := [level for level in later if not level.proven]):
            return [most, f"None that places just as many does better at {aim}. This is proven."]
        proven = [
            nth(level.choice or 0)
            for level in later[: later.index(left_open[0])]
            if level.value and level.choice
        ]
        found = [most]
        if proven:
            found.append(f"The number of {listing(proven)} choices is proven to be the best.")
        return found + [_left_open(level, level is later[0]) for level in left_open[:_TOLD]]

    @property
    def warning(self) -> str | None:
        """None if there are no ties, for the allocation is then the usual stable matching."""
        if self.market.tie_break is None and arrays_of(self.market).limits.suits_proposals:
            return None
        left = arrays_of(self.market).roster.nouns.left
        return (
            f"Announce this method before you collect the lists. {left.many[:1].upper()}{left.many[1:]} can "
            "sometimes gain under it by listing fewer or other choices than they really want."
            + " Under a lottery they cannot."
            * (self.lottery is not None and not self.kept and lottery_is_safe(arrays_of(self.market)))
        )

    def to_dict(self) -> dict[str, Any]:
        """What `matchsway allocate --json` prints."""
        matching, lottery = self.matching, self.lottery
        return {
            "format": FORMAT,
            **{key: getattr(self, key) for key in ("status", "objective", "bound", "seed", "seed_chose")},
            **self.run.to_dict(),
            "placed": None if matching is None else len(matching),
            "levels": [{**level._asdict(), "proven": level.proven} for level in self.levels],
            "ranks": None if matching is None else self.overview.ranks,
            "lottery": lottery and {"placed": len(lottery.matching), "ranks": lottery.ranks},
            "sentences": self.sentences,
            "warning": self.warning,
            "notes": list(self.notes),
            "seconds": round(self.seconds, 3),
            "kept": dict(self.kept),
            "objections": None if matching is None else self.overview.objections,
            **outcome_as_dict(None if matching is None else self.overview, self.impasse),
        }

    def __repr__(self) -> str:
        return f"<Allocation: {' '.join(self.sentences)}>"


def _left_open(level: Standing, first: bool) -> str:
    given = (
        "placed" if first else f"placed and at each {'better' if level.kind == 'first' else 'worse'} choice"
    )
    given = "placed and no worse a worst choice" if level.kind == "ranks" and not first else given
    limit = "at most" if level.kind == "first" else "at least"
    measure = Level(level.kind, level.choice).measure
    bound = f"with just as many {given}, it is {limit} {level.bound:,}"
    return f"The {measure}, {level.value:,}, is not proven best: {bound}."


def allocate(
    market: Market,
    objective: Best = "ranks",
    keep: Mapping[Any, Any] | Assignment | None = None,
    time_limit: float | None = 30,
    seed: int = 0,
    *,
    effort: float | None = None,
) -> Allocation:
    """The allocation with no objection that places the most, and then is best by the `objective`.

    "ranks" is the least sum of choice numbers; "first" the most first choices, then second, and so on;
    "fairest" the fewest at the worst choice, then at the one before; "even" the least largest sum of one
    person's choice numbers, and then as "ranks". It is exact and polynomial where no right agent has an
    opinion. Elsewhere it searches for `time_limit` seconds, and bounds every level.

    Where people take several places, everyone gets a first before anyone a second. The result then has an
    `assignment`, which is also the form of `keep`. See docs/timetables.md.

    The answer is the same on every run unless the clock cut the search short, which `repeatable` tells.
    An `effort` takes the place of the time limit: a fixed amount of work, of about so many seconds.

    It keeps the market's rules. If they clash, the status is "infeasible" and the `sentences` say why.
    The pairs to `keep` are held, and the rest is allocated as a market of its own.

    >>> market = Market({"a": ["x", "y"], "b": ["x"]}, {"x": [["a", "b"]], "y": ["a"]})
    >>> found = allocate(market)
    >>> found.status, found.matching
    ('optimal', {'a': 'y', 'b': 'x'})
    """
    return allocate_watched(market, objective, keep, Allowance.of(time_limit, effort), seed, None)


def allocate_watched(
    market: Market,
    objective: Best,
    keep: Mapping[Any, Any] | Assignment | None,
    allowance: Allowance,
    seed: int,
    watch: Watch | None,
) -> Allocation:
    """As `allocate`, with the `watch` of `solve_watched`."""
    started = time.monotonic()
    seed = whole_number(seed, "the seed", 0, None)
    whole, objective = arrays_of(market), checked_objective(objective)
    if whole.has_timetables:
        return cast(Allocation, best_for(market, objective, TimetableHolds(keep), allowance, seed, watch))
    keep = None if keep is None else as_mapping(keep, "a matching")
    kept = None if keep is None else Kept(market, keep)
    rest = whole if kept is None else arrays_of(kept.rest)
    levels, part = None if objective == "even" else Levels(rest, objective), allowance.part(_SPENT)
    found = best_allocation(rest, levels, part, seed, watch) if levels else most_even(rest, part, seed, watch)
    held = named_pairs(market, keep or {})
    theirs = Counter(Overview(market, held).ranks if held else {})
    matching, standings, impasse = None, list[Standing](), None
    if found.choice is not None:
        matching = Matching.of(rest, found.choice)
        matching = matching if kept is None else kept.joined(matching)
        standings = (
            [_standing(levels, found, i, theirs) for i in range(len(levels))]
            if levels
            else _evenness(rest.lists.n_left, found, theirs)
        )
    elif found.impossible:
        impasse = Impasse(whole, allowance.left, seed, kept)
    return Allocation(
        market=market,
        matching=matching,
        objective=objective,
        levels=tuple(standings),
        seed=seed,
        seed_chose=found.seed_chose and matching is not None,
        kept=held,
        seconds=time.monotonic() - started,
        notes=found.notes,
        bound=None if impasse else rest.lists.n_left - found.bounds[0] + theirs.total(),
        impasse=impasse,
        run=Repeatability.of(allowance, seed),
    )


def _evenness(n_left: int, found: LevelsFound, held: Counter[int]) -> list[Standing]:
    unplaced, worst, total = zip(found.losses, found.bounds, strict=True)
    return [
        Standing("placed", None, *(n_left - n + held.total() for n in unplaced)),
        Standing("even", None, *(max([n, *held]) for n in worst)),
        Standing("ranks", None, *(n + sum(held.elements()) for n in total)),
    ]


def _standing(levels: Levels, found: LevelsFound, i: int, held: Counter[int]) -> Standing:
    """`held` counts the choice numbers of the pairs that are kept, which count in the whole."""
    kind, choice = levels[i]
    theirs = held[choice] if choice else held.total() if kind == "placed" else sum(held.elements())
    value, bound = (
        levels.value(i, loss, found.losses) + theirs for loss in (found.losses[i], found.bounds[i])
    )
    return Standing(kind, choice, value, bound)
