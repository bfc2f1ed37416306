"""Whose timetable differs from an earlier one, and why, where the market itself shows that."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator

import numpy as np

from matchsway.analysis.revision.causes import FIRST_TOLD, Change, Effect
from matchsway.analysis.timetables.overview import TimetableOverview
from matchsway.market.groups import group_called
from matchsway.market.matching import Assignment, Given
from matchsway.market.names import Name, Roster
from matchsway.support.integers import NONE
from matchsway.support.wording import counted, listing


def by_person(assignment: Assignment) -> dict[Name, list[Given]]:
    found: dict[Name, list[Given]] = {}
    for given in assignment:
        found.setdefault(given[0], []).append(given)
    return found


def in_words(places: Collection[Given], roster: Roster) -> str:
    """Such as "Chess in Mon and Drums in Tue"."""
    words = [group_called(roster, b, t) for _, b, t in places]
    return listing(words, len(words))


def changes_between(
    before: Assignment, now: TimetableOverview, by_hand: Collection[Given] = ()
) -> list[Change]:
    """One for each person who is still there, with the losses first. Its `before` and `after` are text."""
    old, new, groups = by_person(before), by_person(now.assignment), now.groups
    present = [each for each in before if each[0] in now.market.left]
    booking = dict(
        zip(
            [*present, *now.assignment], groups.bookings_of([*present, *now.assignment]).tolist(), strict=True
        )
    )
    promised = Counter(int(groups.group[booking[each]]) for each in present if booking[each] != NONE)
    taken = {each[1:] for each in by_hand if each not in old.get(each[0], ())}
    found = []
    for a in now.roster.left:
        had, has = old.get(a, []), new.get(a, [])
        lost, gained = [x for x in had if x not in has], [x for x in has if x not in had]
        if not lost and not gained:
            continue
        numbers = [
            [int(groups.number[booking[x]]) if booking[x] != NONE else 0 for x in xs] for xs in (lost, gained)
        ]
        causes = [cause for x in lost for cause in _why_lost(now, x, booking[x], promised)]
        given_away = (x for x in lost if x[1:] in taken and not any(y in by_hand for y in gained))
        causes += [f"the organiser put someone into {in_words([x], now.roster)}" for x in given_away]
        causes += ["the organiser decided this"] * any(x in by_hand for x in gained)
        was, now_ = in_words(lost, now.roster), in_words(gained, now.roster)
        what = (
            f"moves from {was} to {now_}" if lost and gained else f"loses {was}" if lost else f"gets {now_}"
        )
        effect, sentence = _effect(len(had), len(has), *numbers), f"{now.roster.called('left', a)} {what}"
        change = Change(a, was or None, now_ or None, effect, None, "", sentence)
        found.append(
            change.because("; ".join(dict.fromkeys(causes)))
            if causes
            else change._replace(sentence=f"{sentence}.")
        )
    return sorted(
        found,
        key=lambda x: (len(new.get(x.left, ())) >= len(old.get(x.left, ())), FIRST_TOLD.index(x.effect)),
    )


def _effect(had: int, has: int, lost: list[int], gained: list[int]) -> Effect:
    """By the number of places, and then by the sum of their choice numbers. 0 stands for none today."""
    if had != has:
        return "placed" if not had else "unplaced" if not has else "better" if has > had else "worse"
    step = np.sign(sum(gained) - sum(lost))
    return "moved" if 0 in lost else "worse" if step > 0 else "better" if step else "equal"


def _why_lost(now: TimetableOverview, lost: Given, booking: int, promised: Counter[int]) -> Iterator[str]:
    groups, (_, place, period), what = now.groups, lost, in_words([lost], now.roster)
    if booking == NONE:
        is_offered = (place, period) in now.offered
        yield f"{what} is {'not among their choices' if is_offered else 'no longer offered'}"
        return
    group = int(groups.group[booking])
    if not (seats := int(groups.limits.most[group])):
        is_wholly = not now.market.capacities[place]
        yield f"{now.roster.called('right', place) if is_wholly else what} is cancelled"
    elif groups.limits.barred[booking] != NONE:
        yield f"a rule bars them from {now.roster.called('right', place)}"
    elif promised[group] > seats:
        yield f"{what} has only {counted(seats, 'place')}"
    elif not now.timetables.load[group] and groups.limits.minimum[group] > 1:
        yield f"{what} no longer runs"
