"""A lottery by tickets, under any rules.

Without minimums it is deferred acceptance, or under quotas and teams `stability.turns`. With them, the
emptiest groups that fall short are closed and the same tickets are used again. That can leave empty a group
that must run, or a supervisor with too few. Then as few people as possible are moved from the drawn places to
keep the rules, and the result says so.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

from matchsway.analysis.overview import Overview
from matchsway.analysis.place_tables import WithOverview
from matchsway.analysis.reasons.placement import Placement, placement
from matchsway.analysis.reasons.provenance import Places, Provenance
from matchsway.analysis.reasons.refusals import Refusals
from matchsway.analysis.repeatability import holds_in_words
from matchsway.analysis.results_file import Results
from matchsway.analysis.revision.differences import Differences
from matchsway.analysis.revision.revision import revise_watched
from matchsway.analysis.rule_clashes import NOT_FOUND, Impasse, outcome_as_dict, status_of
from matchsway.analysis.timetables.draft import draft_for
from matchsway.analysis.timetables.holds import TimetableHolds
from matchsway.market.market import Market, arrays_of, origin_of, redrawn
from matchsway.market.matching import Assigning, Assignment, Matching, as_mapping
from matchsway.market.names import Name
from matchsway.market.tickets import ticket_recipe, ticket_seed
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.result import FORMAT, Status
from matchsway.solving.rules.first_allocations import by_proposals, supervisors_turns
from matchsway.solving.rules.settling import settled
from matchsway.stability.deferred_acceptance import optimal_choice
from matchsway.stability.keeping import Kept, named_pairs
from matchsway.stability.occupancy import Occupancy
from matchsway.stability.queries import stable_matching
from matchsway.stability.supervised import has_left_optimal, lottery_is_safe
from matchsway.support.checks import whole_number
from matchsway.support.errors import InputError
from matchsway.support.wording import counted

_MENDING = 10  # the effort; it is fixed, so that a seed always places the same people


@dataclass(frozen=True, eq=False, repr=False)
class Lottery(Assigning, WithOverview):
    """What `lottery` returns. It reads like an `Allocation`, but nothing is claimed to be the best."""

    market: Market  # with its ties broken by the draw
    matching: Matching | None  # None only under rules: there is no allocation, or none was found
    seed: int
    kept: Places
    provenance: Provenance
    impasse: Impasse | None = None
    repeatable: bool = True

    @property
    def status(self) -> Status:
        return status_of(self.matching is not None, False, self.impasse)

    @cached_property
    def overview(self) -> Overview:
        if self.matching is None:
            raise InputError(f"there is no allocation to speak of. {' '.join(self.sentences)}")
        return Overview(self.market, self.matching)

    @property
    def moved(self) -> list[Name]:
        """Those who do not have what the draw gave them, since the rules would not be kept."""
        return [name for name in self.provenance.later if name not in self.kept]

    @property
    def sentences(self) -> list[str]:
        if self.matching is None:
            return self.impasse.sentences if self.impasse else [NOT_FOUND]
        overview = self.overview
        held = [f"It is drawn around {counted(len(self.kept), 'pair')} held."] if self.kept else []
        opening = " ".join([overview.sentences[0], *overview.complaints])
        return [opening, *overview.about_rules, *held, *self.method]

    @property
    def method(self) -> list[str]:
        rule = self.market.tie_break
        found = [
            f"Ties are broken by {rule}." if rule else "No list has a tie, so the tickets decide nothing."
        ]
        if arrays_of(self.market).limits.has_groups:
            found.append("Groups that come out too small are closed, and the same tickets are used again.")
        if arrays_of(self.market).limits.weighs_people:
            found.append("A place passes over anyone whom the rules do not let it take.")
        if self.market.together:
            found.append("A team picks once, with the ticket of its member who is first in the alphabet.")
        return found + self.about_mending

    @property
    def about_mending(self) -> list[str]:
        found = []
        if moved := len(self.moved):
            people = self.overview.got.nouns.left.counted(moved)
            found.append(
                "The draw alone would break a rule or leave an objection, "
                f"so the result of {people} was changed."
            )
        return found + ["The search for that was cut short, so another run may differ."] * (
            not self.repeatable
        )

    @property
    def warning(self) -> str | None:
        """None if nobody can gain by an untrue list."""
        if not self.kept and lottery_is_safe(arrays_of(self.market)):
            return None
        people = arrays_of(self.market).roster.nouns.everyday.left.many
        why = "With pairs held" if self.kept else "Under these rules"
        return f"{why}, it is not certain that {people} cannot gain by an untrue list."

    @cached_property
    def _refusals(self) -> Refusals:
        return Refusals(self.overview.got, origin_of(self.market), self.provenance)

    def explain(self, left: Name) -> Placement:
        """What one left agent got, and why not more. It names nobody else."""
        return placement(self._refusals, self.overview.got.roster.number("left", left, "explain"))

    def results(self) -> Results:
        """For `write_results`."""
        roster = self.overview.got.roster
        method = [*self.method, ticket_recipe(roster, self.seed)]
        repeat = [f"It came from lottery and the seed {self.seed}.", *holds_in_words(roster, self.kept)]
        return Results(self.overview, self._refusals, method, waiting_lists=True, repeat=repeat)

    def to_dict(self) -> dict[str, Any]:
        """What `matchsway lottery --json` prints."""
        matching = self.matching
        return {
            "format": FORMAT,
            **{
                key: getattr(self, key)
                for key in ("status", "seed", "repeatable", "moved", "sentences", "warning")
            },
            "placed": None if matching is None else len(matching),
            "ranks": None if matching is None else self.overview.ranks,
            "kept": dict(self.kept),
            "objections": None if matching is None else self.overview.objections,
            **outcome_as_dict(None if matching is None else self.overview, self.impasse),
        }

    def __repr__(self) -> str:
        return f"<Lottery: {' '.join(self.sentences)}>"


def lottery(
    market: Market, seed: int | None = None, keep: Mapping[Any, Any] | Assignment | None = None
) -> Lottery:
    """Deferred acceptance with ties broken by everyone's `ticket`. It keeps the market's rules.

    The `seed` is by default that of the market's own tickets, or else 0. The pairs to `keep` are held.
    Where people have timetables it is a draft, and the result has an `assignment`.

    >>> market = Market({"a": ["x"], "b": ["x"]}, {"x": [["a", "b"]]})
    >>> lottery(market, seed=7).explain("b").how
    'draw'
    """
    seed = seed_for(market, seed)
    drawn = redrawn(market, "tickets", seed)
    if market.has_timetables:
        return cast(Lottery, draft_for(drawn, TimetableHolds(keep), seed))
    return by_tie_rule(drawn, named_pairs(market, as_mapping(keep or {}, "keep")), seed)


def seed_for(market: Market, seed: int | None) -> int:
    if seed is None:
        return ticket_seed(arrays_of(market).tie_break) or 0
    return whole_number(seed, "the seed", 0, None)


def as_drawn(market: Market, held: Places) -> tuple[Matching, bool]:
    """By the market's own tie rule. Also whether that keeps the rules, with no objection among the rest."""
    if has_left_optimal(arrays_of(market)):
        return stable_matching(market, keep=held), True
    kept = Kept(market, held) if held else None
    rest = arrays_of(kept.rest if kept else market)
    # The holds may have met every minimum that there was.
    choice = by_proposals(rest, supervisors_turns(rest)) if rest.rules else optimal_choice(rest.lists)
    if rest.limits.weighs_people and (granted := settled(rest, choice, lambda _: True)) is not None:
        choice = granted  # a team that was put out may have left room for someone who had been turned down
    matching = Matching.of(rest, choice)
    return kept.joined(matching) if kept else matching, Occupancy(rest, choice).stable


def by_tie_rule(market: Market, held: Places, seed: int) -> Lottery:
    """As `lottery`, whatever the market's own tie rule is."""
    (matching, will_do), provenance = as_drawn(market, held), Provenance("draw", "lottery").around(held)
    if will_do:
        return Lottery(market, matching, seed, held, provenance)
    drawn = {a: matching.get(a) for a in market.left}
    found = revise_watched(
        market, Differences(market, drawn), False, Allowance(work=_MENDING), seed, None, held
    )
    if found.matching is not None:
        provenance = provenance.after(drawn, {a: found.matching.get(a) for a in drawn}, held, 0)
    return Lottery(market, found.matching, seed, held, provenance, found.impasse, found.repeatable)
