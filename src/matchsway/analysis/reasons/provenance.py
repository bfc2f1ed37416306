"""How each place came about. Reasons, causes, the log and the report all read this one record.

Most results are those of the first allocation, so only the others are listed.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

from matchsway.analysis.reasons.cost_to_others import Costs, costs_if_best
from matchsway.analysis.reasons.losses import LostPlace, has_lost
from matchsway.analysis.repeatability import Repeatability
from matchsway.analysis.who_got_what import WhoGotWhat
from matchsway.market.names import Name, Party

Places = Mapping[Name, Name | None]
# The "draw" is the tie rule, whichever that is. A "promise" is known only to have been published.
# "room" is for someone who was put at a place that they did not list, after everyone else.
How = Literal["draw", "objective", "promise", "vacancy", "hand", "room"]
_NOBODY: Mapping[Name, Any] = MappingProxyType({})


class Later(NamedTuple):
    """A result that the first allocation did not give, or gave for other choices."""

    how: How | None
    first: Name | None  # what that allocation gave them
    tellings: int  # how often people had been told when this came about
    joined: int | None = None  # the same, when their present choices came in; None if those were in time


class Recipe(NamedTuple):
    """The search by which an objective was carried out, so that it can be repeated."""

    objective: str  # another method's, if that did better at this one's aim
    run: Repeatability
    held: Places
    fingerprint: str  # of the market as it was then


class Provenance(NamedTuple):
    usual: How | None  # how the first allocation was made; None if that is not known
    method: str | None = None  # that the organiser chose for it: an objective, or the tie rule
    costs: Costs = _NOBODY  # what its objective was proven to lose by each wish that it refused
    later: Mapping[Name, Later] = _NOBODY
    # Those whom the organiser holds, each with the place beneath the hold. The rest of the record is of that.
    by_hand: Places = _NOBODY
    losses: Mapping[Name, tuple[LostPlace, ...]] = (
        _NOBODY  # of places that they were told of, until made good
    )
    recipe: Recipe | None = None

    @classmethod
    def recognised(cls, got: WhoGotWhat, seed: int, held: Places, free_ties: bool = False) -> Provenance:
        """Of an allocation that was handed in, as far as the allocation itself shows it."""
        if not held and (best := costs_if_best(got, seed)):
            return cls("objective", *best)
        # Under rules ties are free, so the tie rule is cited only where it gives this allocation.
        by_the_rule = not free_ties and (got.arrays.rules is None or got.follows_tie_break)
        return cls("draw" if by_the_rule else None).around(held)

    def how(self, person: Name) -> How | None:
        if person in self.by_hand:
            return "hand"
        return self.later[person].how if person in self.later else self.usual

    def around(self, held: Places) -> Provenance:
        """For a first allocation in which these people were held, and so had no part."""
        return self._replace(later=dict.fromkeys(held, Later("hand", None, 0, 0)), by_hand=dict(held))

    def after(
        self, before: Places, now: Places, held: Collection[Name], tellings: int, how: How = "vacancy"
    ) -> Provenance:
        """Once the places that it is about have become those `now`. Both have everyone who takes part."""
        later = dict(self.later)
        by_hand = {a: self.by_hand.get(a, before.get(a)) for a in held}
        changed = [a for a, place in now.items() if a not in before or before[a] != place]
        for person in (*changed, *(a for a in self.by_hand if a in now)):
            had, place = self.by_hand.get(person, before.get(person)), now[person]
            if person not in before:
                later[person] = Later(how, None, tellings, joined=tellings)
            elif person not in held and place != had:
                old = self.later.get(person, Later(self.usual, had, 0))
                if place == old.first:
                    later[person] = old._replace(how=self.usual, tellings=0)
                elif place == before[person]:  # they were released, and stay where they had been put
                    later[person] = old._replace(how="promise" if tellings else "hand", tellings=tellings)
                else:
                    later[person] = old._replace(how=how, tellings=tellings)
        later = {a: x for a, x in later.items() if a in now and x != Later(self.usual, now[a], 0)}
        return self._replace(later=later, by_hand=by_hand)

    def taking(self, other: Provenance, people: Collection[Name]) -> Provenance:
        """With the other's record of these people."""

        def mixed(mine: Mapping[Name, Any], theirs: Mapping[Name, Any]) -> dict[Name, Any]:
            kept = {a: x for a, x in mine.items() if a not in people}
            return kept | {a: theirs[a] for a in people if a in theirs}

        return self._replace(later=mixed(self.later, other.later), by_hand=mixed(self.by_hand, other.by_hand))

    def with_promised(self, people: Collection[Name], tellings: int) -> Provenance:
        """For people who had no part in it, but were told of a place before."""
        promised = dict.fromkeys(people, Later("promise", None, tellings, joined=tellings))
        return self._replace(later={**self.later, **promised})

    def with_new_choices(self, places: Places, tellings: int) -> Provenance:
        """For people whose lists have changed. They have these `places`."""
        beneath = {a: self.by_hand.get(a, place) for a, place in places.items()}
        changed = {a: self.later.get(a, Later(self.usual, place, 0)) for a, place in beneath.items()}
        return self._replace(
            later={**self.later, **{a: x._replace(joined=tellings) for a, x in changed.items()}}
        )

    def with_losses(self, got: WhoGotWhat, new: Mapping[Name, LostPlace]) -> Provenance:
        """And without those that have been made good."""
        by_place = {a: {loss.place: loss for loss in mine} for a, mine in self.losses.items()}
        for person, loss in new.items():
            by_place.setdefault(person, {})[loss.place] = loss
        present = got.roster.numbers["left"]
        losses = {
            a: tuple(loss for place, loss in mine.items() if has_lost(got, a, place))
            for a, mine in by_place.items()
            if a in present
        }
        return self._replace(losses={a: mine for a, mine in losses.items() if mine})

    def respelt(self, today: Callable[[Party, Name], Name]) -> Provenance:
        def place(name: Name | None) -> Name | None:
            return None if name is None else today("right", name)

        def loss(old: LostPlace) -> LostPlace:
            holder = old.holder and (old.holder[0], today(*old.holder))
            return old._replace(place=today("right", old.place), holder=holder)

        return self._replace(
            costs={
                today("left", a): {today("right", b): cost for b, cost in mine.items()}
                for a, mine in self.costs.items()
            },
            later={today("left", a): x._replace(first=place(x.first)) for a, x in self.later.items()},
            by_hand={today("left", a): place(b) for a, b in self.by_hand.items()},
            losses={today("left", a): tuple(map(loss, mine)) for a, mine in self.losses.items()},
        )
