"""A step from one state of the work to the next, and whom it affects."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from matchsway.analysis.revision.causes import Causes, Change, Effect, changes_since, totals_of
from matchsway.analysis.revision.differences import Differences
from matchsway.analysis.revision.telling import totals_in_words
from matchsway.market.market import Market, arrays_of
from matchsway.market.names import Name, Party
from matchsway.season.work import Places, Work
from matchsway.support.wording import listing

MOST_NAMED = 8  # in one sentence
_AS_TOLD = "this is what they were last told"


class Step(NamedTuple):
    title: str
    work: Work
    reason: str = ""  # the organiser's
    about: Name | None = None  # the person whose own change is in the title
    notes: Sequence[str] = ()
    before: Places | None = None  # everyone's place until now, if newer files spell some names otherwise
    afresh: bool = False  # it has nothing to do with the work before it
    undoes: bool = False
    first_choice: bool = False  # of a method: until now there was only a first look
    changes: Sequence[Change] = ()
    left_out: Sequence[Name] = ()  # those who are new, and have no place
    groups: Sequence[str] = ()  # sentences on those that start or cease to run
    new_method: Sequence[str] = ()  # a sentence, if there is one

    def after(self, earlier: Work, with_causes: bool = False) -> Step:
        """With its `changes`."""
        now = self.work.overview
        changes = changes_since(earlier.allocation if self.before is None else self.before, now)
        if with_causes:
            before = earlier.places if self.before is None else self.before
            causes = Causes(Differences(now.market, before), now.got).changes()
            by_hand = self.work.held
            caused = {change.left: change for change in causes if change.left not in by_hand}
            told = (earlier.told or {}).items()  # a revision starts from there, so that is the cause
            for change in (x for x in changes if x.left in caused and (x.left, x.after) in told):
                caused[change.left] = change._replace(cause=_AS_TOLD, sentence=f"{change}: {_AS_TOLD}.")
            changes = [caused.get(change.left, change) for change in changes]
        return self._replace(
            changes=changes,
            left_out=self._left_out(earlier),
            groups=self._groups(earlier),
            new_method=self._new_method(earlier),
        )

    def _new_method(self, earlier: Work) -> list[str]:
        """Whatever the step. People may have been told the method, so it never changes in silence."""
        old, new = earlier.method_title, self.work.method_title
        if old == new or self.first_choice:
            return []
        if old is None or new is None:
            return [f"The method is now “{new}”." if new else f"The method is no longer “{old}”."]
        return [f"The method changes from “{old}” to “{new}”."]

    def _groups(self, earlier: Work) -> list[str]:
        """Those with a minimum that start or cease to run, which is why several people move at once."""
        if self.first_choice or not self.work.begun or not self.work.market.minimums:
            return []
        market, ran, runs = (
            self.work.market,
            set(earlier.allocation.values()),
            set(self.work.allocation.values()),
        )
        groups = [b for b, least in market.minimums.items() if least > 1 and b in earlier.market.right]
        opened = [b for b in groups if b in runs and b not in ran]
        closed = [b for b in groups if b in ran and b not in runs and market.capacities[b]]
        return [
            *naming("Running now", market, (("right", b) for b in opened)),
            *naming("No longer running", market, (("right", b) for b in closed)),
        ]

    def _left_out(self, earlier: Work) -> list[Name]:
        if self.work.intake is earlier.intake:
            return []
        known = earlier.market.left if self.before is None else self.before
        return [a for a in self.work.market.left if a not in known and a not in self.work.allocation]

    @property
    def sentences(self) -> list[str]:
        """All that is to be said besides the changes."""
        names = [self.work.roster.called("left", name) for name in self.left_out]
        left_out = [f"{listing(names)} {'gets' if len(names) == 1 else 'get'} no place."] if names else []
        return [*self.new_method, *self.notes, *self.groups, *left_out]

    @property
    def others(self) -> list[Change]:
        return [change for change in self.changes if change.left != self.about]

    @property
    def totals(self) -> dict[Effect, int]:
        return totals_of(self.changes)

    @property
    def effect(self) -> str:
        """For the log."""
        totals = (
            [] if self.afresh or self.first_choice or not self.work.begun else [totals_in_words(self.totals)]
        )
        return " ".join([*self.sentences, *totals])


def naming(what: str, market: Market, holders: Iterable[tuple[Party, Name]]) -> list[str]:
    """One sentence, or none if there is nobody to name."""
    called = [arrays_of(market).roster.called(*holder) for holder in dict.fromkeys(holders)]
    return [f"{what}: {listing(called, MOST_NAMED)}."] if called else []


def comings_and_goings(before: Work, after: Work) -> list[str]:
    """For a step back, whose title does not say who takes part, or what they are taken to know."""
    if before.intake is after.intake and before.told is after.told:
        return []
    then, now, told = before.market.left, after.market.left, before.told or {}
    still_told = after.told or {}
    groups = {
        "No longer taking part": [a for a in then if a not in now and told.get(a) is None],
        "No longer taking part, although they were told of a place": [
            a for a in then if a not in now and told.get(a) is not None
        ],
        "Taking part again": [a for a in now if a not in then],
        "No longer counted as told, so if you have written to them they may know another place": [
            a for a in told if a not in still_told or still_told[a] != told[a]
        ],
    }
    named = (naming(what, after.market, (("left", a) for a in names)) for what, names in groups.items())
    return list(chain.from_iterable(named))
