"""How newer files differ from those before: in how they spell names, and in what they say."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from matchsway.analysis.reasons.provenance import Places
from matchsway.analysis.revision.reconciling import identities_of, reconcile
from matchsway.analysis.revision.respelling import Respelling
from matchsway.formats.assembling.summary import rules_in_words
from matchsway.formats.words.vocabulary import SUPERVISOR, says
from matchsway.market.market import Market, arrays_of, origin_of
from matchsway.market.names import Name, Party, Side
from matchsway.market.people import people_in
from matchsway.season.amendments import Intake
from matchsway.season.proposals import MOST_NAMED, naming
from matchsway.season.work import Work
from matchsway.support.wording import isolated, listing


class Spellings:
    """Today's name for each of the work's."""

    def __init__(self, work: Work, today: Market, renamed: Mapping[Any, Any], gone: Collection[Any]) -> None:
        intake, roster, old = work.intake, arrays_of(today).roster, arrays_of(work.intake.as_read).roster
        self.people = people_in(intake.market), people_in(today)  # the first has the withdrawn and the late
        self._now: dict[Party, Sequence[Name]] = {
            "left": roster.left,
            "right": roster.right,
            "supervisor": roster.supervisors,
        }
        answers = {
            party: Respelling({a: b for a, b in renamed.items() if b in names}, gone)
            for party, names in self._now.items()
        }
        self._today: dict[Party, dict[Name, Name]] = {party: {} for party in self._now}
        if work.begun:  # until then there is nothing to carry over
            self._today = {
                "left": reconcile(*self.people, answers["left"], "one", roster.short_names),
                "right": answers["right"].of(old.right, roster.right, "one", titles=True),
                "supervisor": answers["supervisor"].of(old.supervisors, roster.supervisors, "one"),
            }

    def holder(self, party: Party, name: Name) -> Name:
        return self._today[party].get(name, name)

    def left(self, name: Name) -> Name:
        return self.holder("left", name)

    def right(self, name: Name) -> Name:
        return self.holder("right", name)

    def of(self, places: Places) -> dict[Name, Any]:
        return {self.left(a): None if b is None else self.right(b) for a, b in places.items()}

    @property
    def changed(self) -> list[str]:
        pairs = ((party, *pair) for party, names in self._today.items() for pair in names.items())
        return [
            f"{old} is now {new}"
            for party, old, new in pairs
            if str(old) != str(new) and new in self._now[party]
        ]


class Others(NamedTuple):
    """Those who are in both files, but with other choices or another address."""

    choices: list[Name]
    addresses: list[Name]


def differences(old: Intake, new: Intake, spelt: Spellings, others: Others) -> Iterator[str]:
    before, now = old.as_read, new.as_read
    earlier, files = ({file.name: file.holds for file in x.read.sources.files} for x in (old, new))
    for name in (name for name in files if name not in earlier):
        if replaced := [x for x, holds in earlier.items() if holds == files[name] and x not in files]:
            yield f"{name} takes the place of {listing(replaced)}."
    if new.read.is_afresh:
        yield "The files are laid out otherwise than before, so how to read them was worked out anew."
    if spelt.changed:
        yield f"{listing(spelt.changed, MOST_NAMED)}."
    differing = {
        "With other choices now": others.choices,
        "With another address or number now": others.addresses,
    }
    for what, names in (_who_takes_part(old, new, spelt) | differing).items():
        yield from naming(what, now, (("left", a) for a in names))
    for what, names in _what_is_offered(before, now, spelt).items():
        yield from naming(what, now, (("right", b) for b in names))
    yield from _other_priorities(before, now, spelt)
    yield from _other_details(before, now, spelt)
    if (rules := _rules(now)) != _rules(before):
        yield rules
    yield from (f"Notice: {notice}." for notice in now.notices if notice not in before.notices)


def _who_takes_part(old: Intake, new: Intake, spelt: Spellings) -> dict[str, list[Name]]:
    then = dict.fromkeys(map(spelt.left, old.as_read.left))
    late = [spelt.left(a) for a in old.late]
    now = new.as_read.left
    return {
        "No longer in the files": [a for a in then if a not in now],
        "New in the files": [a for a in now if a not in then and a not in (*late, *new.withdrawn)],
        "Added by hand before, and now taken from the files": [a for a in late if a in now],
        "In the files, but still withdrawn": [a for a in new.withdrawn if a in now],
    }


def who_differs(before: Market, now: Market, spelt: Spellings) -> Others:
    offered = {b for b in map(spelt.right, before.right) if b in now.right}
    known_then, known_now = ({x.label: identities_of(x) for x in people} for people in spelt.people)

    def choices(ties: Iterable[Iterable[Name]]) -> list[set[Name]]:
        return [both for tie in ties if (both := offered.intersection(tie))]

    other_choices, other_address = [], []
    for earlier in before.left:
        name = spelt.left(earlier)
        listed = (map(spelt.right, x) for x in before.ranking(("left", earlier)))
        if name in now.left and choices(listed) != choices(now.ranking(("left", name))):
            other_choices.append(name)
        if earlier in known_then and name in known_now and known_then[earlier] != known_now[name]:
            other_address.append(name)
    return Others(other_choices, other_address)


def _what_is_offered(before: Market, now: Market, spelt: Spellings) -> dict[str, list[Name]]:
    then = dict.fromkeys(map(spelt.right, before.right))
    had = {spelt.right(b): spelt.holder("supervisor", x) for b, x in _supervisors(before).items()}
    return {
        "No longer offered": [b for b in then if b not in now.right],
        "Newly offered": [b for b in now.right if b not in then],
        "With another supervisor now": [b for b, x in _supervisors(now).items() if had.get(b, x) != x],
    }


def _cells(market: Market, side: Side, headers: Collection[str] | None = None) -> dict[Name, dict[str, str]]:
    """Each agent's own columns by their headers, but for the limits, which are told of anyway."""
    if (records := origin_of(market).records.get(side)) is None:
        return {}
    columns = [
        c
        for c, text in enumerate(records.headers)
        if c not in records.limits and (headers is None or text in headers)
    ]
    rows = ((name, records.of(name)) for name in (records.rows if columns else ()))
    return {name: {records.headers[c]: row[c] for c in columns} for name, row in rows}


def _with_other_cells(
    then: Mapping[Name, Mapping[str, str]],
    now: Mapping[Name, Mapping[str, str]],
    today: Callable[[Name], Name],
) -> dict[str, list[Name]]:
    """By header, of those that both files have."""
    found: dict[str, list[Name]] = {}
    for name, cells in then.items():
        for header, text in cells.items():
            if now.get(today(name), {}).get(header, text) != text:
                found.setdefault(header, []).append(today(name))
    return found


def _other_priorities(before: Market, now: Market, spelt: Spellings) -> Iterator[str]:
    priorities = origin_of(now).priorities
    headers = [column.header for column in priorities.columns] if priorities else []
    then, today = (_cells(market, "left", headers) for market in (before, now))
    for header, names in _with_other_cells(then, today, spelt.left).items():
        yield from naming(f"With another {isolated(header)} now", now, (("left", a) for a in names))


def _other_details(before: Market, now: Market, spelt: Spellings) -> Iterator[str]:
    """Such as a room. They go out with the results, but only another place marks anyone to be told again."""
    then, today = (_cells(market, "right") for market in (before, now))
    for header, names in _with_other_cells(then, today, spelt.right).items():
        if not (now.supervisors and says(SUPERVISOR, header)):
            what = f"With another {isolated(header)} now, which marks nobody to be told again"
            yield from naming(what, now, (("right", b) for b in names))


def _supervisors(market: Market) -> dict[Name, Name]:
    return {b: name for name, stated in market.supervisors.items() for b in stated["offers"]}


def _rules(market: Market) -> str:
    return rules_in_words(market) if market.has_rules else "No minimum or supervisor's limit applies now."
