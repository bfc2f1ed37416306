"""Each change against the published allocation, with what brought it about."""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from matchsway.analysis.overview import Overview
from matchsway.analysis.reasons.losses import Losses, LostPlace, has_lost
from matchsway.analysis.reasons.provenance import How, Provenance
from matchsway.analysis.revision.differences import Differences
from matchsway.analysis.who_got_what import WhoGotWhat
from matchsway.market.names import Name
from matchsway.support.integers import NONE
from matchsway.support.wording import listing

Effect = Literal["unplaced", "worse", "equal", "moved", "better", "placed"]  # "moved" cannot be compared
EFFECTS: dict[Effect, str] = {
    "better": "better off",
    "worse": "worse off",
    "placed": "newly placed",
    "unplaced": "now unplaced",
    "equal": "moved to an equal choice",
    "moved": "moved from a place that is no longer among their choices",
}
_OWN_CAUSES: dict[How | None, str] = {
    "hand": "the organiser decided this",
    "room": "they were put where there was room",
}
FIRST_TOLD: list[Effect] = ["unplaced", "worse", "moved", "equal", "better", "placed"]


class Change(NamedTuple):
    left: Name
    before: Name | None
    after: Name | None
    effect: Effect
    freed_by: Name | None  # whose withdrawal or move left the new place free
    cause: str  # for the organiser: it may name someone else
    sentence: str

    def __str__(self) -> str:
        return self.sentence

    def because(self, cause: str) -> Change:
        """For one that has no cause yet."""
        return self._replace(cause=cause, sentence=f"{self}: {cause}.")


def _effect(got: WhoGotWhat, left: Name, before: Name | None, after: Name | None) -> Effect:
    if before is None or after is None:
        return "placed" if before is None else "unplaced"
    a = got.roster.numbers["left"][left]
    old = got.lists.entry(a, got.roster.numbers["right"].get(before, NONE))
    if old == NONE:
        return "moved"
    step = np.sign(got.first[got.choice[a]] - got.first[old])
    return "better" if step < 0 else "worse" if step else "equal"


def _change(got: WhoGotWhat, left: Name, before: Name | None, after: Name | None) -> Change:
    """With no cause yet."""
    effect, called = _effect(got, left, before, after), got.roster.called
    old, new = (called("right", b) if b is not None else "" for b in (before, after))
    way = {"better": "up ", "worse": "down "}.get(effect, "")
    what = {"placed": f"gets {new}", "unplaced": f"loses {old}"}.get(
        effect, f"moves {way}from {old} to {new}"
    )
    return Change(left, before, after, effect, None, "", f"{called('left', left)} {what}")


def _losses_first(changes: Iterable[Change]) -> list[Change]:
    return sorted(changes, key=lambda change: FIRST_TOLD.index(change.effect))


def changes_since(before: Mapping[Name, Name | None], now: Overview) -> list[Change]:
    """Of those who are in the market now, with no causes. The losses come first."""
    old, new = dict(before.items()), dict(now.matching.items())
    changed = (a for a in now.got.roster.names["left"] if old.get(a) != new.get(a))
    return _losses_first(_change(now.got, a, old.get(a), new.get(a)) for a in changed)


def totals_of(changes: Iterable[Change]) -> dict[Effect, int]:
    counts = Counter(change.effect for change in changes)
    return {effect: counts[effect] for effect in EFFECTS}


class Succession(NamedTuple):
    """A newcomer has what someone else had: a place, or a share of its supervisor's limit."""

    leaver: Name
    holder: int


class Causes:
    def __init__(
        self,
        differences: Differences,
        got: WhoGotWhat,
        held: Collection[Name] = (),
        was_held: Collection[Name] = (),
    ) -> None:
        """The organiser set the places of the `held`, so no other cause is sought for them.

        They had set the earlier places of those in `was_held`.
        """
        self.got, self.roster, self._held = got, got.roster, held
        self.before, names = differences.places, got.roster.everyone
        self.after = {
            names[a]: None if b == NONE else names[b] for a, b in enumerate(got.occupancy.place.tolist())
        }
        self.published, self.withdrawn = differences.published, differences.withdrawn
        self.changed = [a for a, b in self.after.items() if b != self.before.get(a)]
        why = Losses(differences, got)
        losers = (a for a in self.changed if a not in held and has_lost(got, a, self.before.get(a)))
        self.losses = {a: why.of(a) for a in losers}
        for a in (a for a in was_held if a in self.losses and self.losses[a].kind in ("unlisted", "whole")):
            self.losses[a] = LostPlace("released", self.losses[a].place)

    def provenance(self) -> Provenance:
        """For a revision of places of which nothing is known but that they were published."""
        # A file that names only those with a place does not show who is new.
        before = self.before if None in self.before.values() else {**dict.fromkeys(self.after), **self.before}
        pinned = {a: self.after[a] for a in self._held}
        return (
            Provenance("promise")
            .around(pinned)
            .after(before, self.after, pinned, 1)
            .with_losses(self.got, self.losses)
        )

    def changes(self, provenance: Provenance, known: Mapping[Name, str] = {}) -> list[Change]:
        """The losses first. Some causes may be `known` better than the two allocations show them."""
        found = []
        for left in self.changed:
            change = _change(self.got, left, self.before.get(left), self.after[left])
            if cause := _OWN_CAUSES.get(provenance.how(left), known.get(left)):
                found.append(change.because(cause))
                continue
            causes = [self.losses[left].in_words(self.roster)] if left in self.losses else []
            cause = "; ".join(causes + ([] if change.after is None else [self._why_free(left)]))
            found.append(change.because(cause)._replace(freed_by=self._freed_by(left)))
        return _losses_first(found)

    def _holders(self, right: Name | None) -> tuple[int, int]:
        """The right agent and its supervisor, as numbers. Either may be NONE."""
        b = NONE if right is None else self.roster.numbers["right"].get(right, NONE)
        return b, int(self.got.occupancy.over[b])

    @cached_property
    def _published_at(self) -> Counter[int]:
        found = Counter[int]()
        for b, count in Counter(self.before.values()).items():
            for holder in self._holders(b):
                found[holder] += count
        return found

    def _gave_way(self, left: Name) -> bool:
        """Whether it lost its place for no cause but that somebody else needed it."""
        return left in self.losses and self.losses[left].gave_way

    @cached_property
    def _successions(self) -> dict[Name, Succession]:
        """Newcomers take what was free, then what others left, and last what others were put out of."""
        leavers, seats = defaultdict[int, deque[Name]](deque), self.got.occupancy.seats
        for a in sorted((*self.withdrawn, *self.changed), key=self._gave_way):
            for old, new in zip(*map(self._holders, (self.before.get(a), self.after.get(a))), strict=True):
                if old != new:
                    leavers[old].append(a)
        spare, found = dict[int, int](), dict[Name, Succession]()
        for a in self.changed:
            for old, new in zip(*map(self._holders, (self.before.get(a), self.after[a])), strict=True):
                if new in (old, NONE):
                    continue
                spare[new] = spare.get(new, seats[new] - self._published_at[new]) - 1
                while spare[new] < 0 and leavers[new]:  # where it has shrunk, the first to go freed nothing
                    spare[new], leaver = spare[new] + 1, leavers[new].popleft()
                    if not spare[new]:
                        found.setdefault(a, Succession(leaver, new))
        return found

    def _freed_by(self, left: Name) -> Name | None:
        leaver, holder = self._successions.get(left, (None, NONE))
        at_the_place = holder == self._holders(self.after[left])[0]
        return leaver if leaver is not None and at_the_place and not self._gave_way(leaver) else None

    @cached_property
    def _exchanges(self) -> dict[Name, list[Name]]:
        """Those who each have what the next one left, in a circle. None of them made room first."""
        follows = {a: x.leaver for a, x in self._successions.items() if not self._gave_way(x.leaver)}
        found = dict[Name, list[Name]]()
        for a in list(follows):
            path = []
            while a in follows:
                path.append(a)
                a = follows.pop(a)
            if a in path:
                found |= dict.fromkeys(circle := path[path.index(a) :], circle)
        return found

    def _why_free(self, left: Name) -> str:
        it, (b, supervisor) = self.got.occupancy, self._holders(self.after[left])
        place, called = self.roster.label(b), self.roster.called
        if left in self._exchanges:
            others = [called("left", a) for a in self._exchanges[left] if a != left]
            return f"this is an exchange of places with {listing(others, 3)}"
        if left not in self._successions:
            if any(it.load[holder] > it.seats[holder] for holder in (b, supervisor)):
                return f"{place} took more than the limits allow"
            return f"{place} had room" + ", and runs now" * bool(
                it.minimum[b] > 1 and not self._published_at[b]
            )
        leaver, holder = self._successions[left]
        who, room = called("left", leaver), "" if holder == b else f"{place} had room, and "
        if self._gave_way(leaver):
            return room + self._instead_of(left, leaver, holder)
        if holder != b or leaver in self.losses:
            return f"{room}{self.roster.label(holder)} no longer has {who}"
        return f"{who} {'moved out of' if leaver in self.after else 'withdrew from'} {place}"

    def _instead_of(self, left: Name, leaver: Name, holder: int) -> str:
        got, numbers = self.got, self.roster.numbers["left"]
        new, old = got.choice[numbers[left]], self.published.pair[numbers[leaver]]
        is_place = holder < got.lists.n_agents
        mine, theirs = (
            got.first[got.lists.mirror[[new, old]]] if is_place else got.occupancy.standings[[new, old]]
        )
        who, (one, other) = self.roster.label(holder), (self.roster.called("left", a) for a in (left, leaver))
        if mine < theirs:
            return f"{who} ranks {one} above {other}"
        return f"{who} has {one} instead of {other}, as part of the revision as a whole"
