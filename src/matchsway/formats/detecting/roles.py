"""Gives a role to every column, key and line that a layout left over. One that could change the matching
is settled by its content, or becomes a question."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from matchsway.formats.asking import ROLE_WORDS, Answer, roles, unsettled
from matchsway.formats.assembling.cautions import about_unused
from matchsway.formats.assembling.titles import capacities_in
from matchsway.formats.layouts.draft import Beside, Draft, Fact
from matchsway.formats.layouts.ranking_text import split_ranking
from matchsway.formats.reading import LIST_ROLES, MASTER_ROLES, RULE_ROLES, Reading
from matchsway.formats.rules.headers import recognised
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.identities import is_identity
from matchsway.formats.words.numbers import is_blank, number, without_unit
from matchsway.formats.words.spelling import folded
from matchsway.formats.words.vocabulary import (
    CHOICE,
    FALLBACK,
    FAVOURITE,
    LABEL,
    OUTCOME,
    PAST,
    RULE,
    VETO,
    is_unrelated,
    only_says_capacity,
    says,
)
from matchsway.market.names import Side, opposite
from matchsway.support.errors import InputError
from matchsway.support.wording import listing, quoted

_UNUSED = "not used"


class Stated(NamedTuple):
    """What one column says of the agents of a side."""

    role: str
    side: Side
    header: str
    draft: Draft
    facts: list[Fact]


class Accounts:
    def __init__(
        self,
        drafts: Sequence[tuple[Side, Draft]],
        known: dict[Side, Directory],
        seated: bool,
        reading: Reading,
    ) -> None:
        """The first two `drafts` are the sides. `seated` says that there is a source of capacities."""
        self.drafts, self.known, self.reading = drafts, known, reading
        self.stated = [
            Stated("capacity", "right", "", draft, draft.seats) for _, draft in drafts if draft.seats
        ]
        self._sides = dict(drafts[:2])
        self._rules = self._rule_columns()
        self.unapplied: list[Stated] = []  # rules that were not asked for
        self._seats = {id(column) for side, draft in drafts for column in self._capacity_columns(draft, side)}
        self.seated = seated or bool(self._seats or self.stated)
        for side, draft in drafts:
            for title in draft.titles:
                if facts := capacities_in(title, draft, side, known, self.seated, reading):
                    self.stated.append(Stated("capacity", "right", title[0], draft, facts))
                    self.seated = True
        for side, draft in drafts:
            self._account(draft, side)
        if reading.capacity_column and not self.seated:
            raise InputError(f"--capacity-column yes has no effect: {drafts[1][1].source} has no such column")

    def _rule_columns(self) -> dict[int, str]:
        """The roles of the columns that are recognised as rules, by their `id`."""
        free = [
            c for side, draft in self.drafts for c in draft.beside if not self.reading.told(c.header, side)
        ]
        found = recognised(free)
        naming = [column for column, role in found if role == "supervisor"]
        # Where each supervisor has one right agent, a lone limit is that agent's capacity.
        alone = all(len(set(c.sample)) == len(c.sample) for c in naming) and not self.reading.stated(
            "supervisor"
        )
        seats = [c for c in free if c.looks == "capacity" and not says(RULE, c.header)]
        return {
            id(column): role
            for column, role in found
            if not (alone and seats == [column]) and not (role == "supervisor" and self.reading.stated(role))
        }

    def _account(self, draft: Draft, side: Side) -> None:
        for header, role in draft.used:
            told = self.reading.told(header, side)
            if (
                told not in (None, role)
                and (told, role) != ("id", "name")
                and not (told in LIST_ROLES and role not in ("name", "capacity"))
            ):
                raise InputError(
                    f"{draft.source}: {quoted(header)} is needed as the {role}, so it cannot be {told}"
                )
            self.reading.assign(draft.source, draft.part, header, side, role)
        unclear: list[Beside] = []
        for column in draft.beside:
            found = self._told(column, draft, side) or self._by_content(column, draft, side)
            unclear += [] if found else [column]
            self.reading.assign(draft.source, draft.part, column.header, side, found or "in doubt")
        if unclear:
            headers = list(dict.fromkeys(self._name(column, draft, side) for column in unclear))
            likely = {header: "veto" if says(VETO, header) else "choice" for header in headers}
            words = ", ".join(f"{header}: {ROLE_WORDS[role].lower()}" for header, role in likely.items())
            answers = [Answer(words, {"columns": likely}), Answer.role("ignore", *headers)]
            if "veto" not in likely.values():
                answers.append(Answer.role("veto", *headers))
            self.reading.ask(
                draft.source,
                f"what are the {opposite(side)} agents under {listing([*map(quoted, headers)], 20)}: choices "
                "(give the best first), a veto or nothing that counts?",
                answers,
            )

    def _name(self, column: Beside, draft: Draft, side: Side) -> str:
        """The header as --columns needs it."""
        other = self._sides[opposite(side)]
        taken = {folded(header) for header in [*dict(other.used), *(c.header for c in other.beside)]}
        return (
            f"{side}:{column.header}"
            if folded(column.header) in taken or not column.headed
            else column.header
        )

    def _capacity_columns(self, draft: Draft, side: Side) -> list[Beside]:
        told = [c for c in draft.beside if c.sample and self.reading.told(c.header, side) == "capacity"]
        if (told and draft.part != "key") or any(role == "capacity" for _, role in draft.used):
            return told
        free = [
            c for c in draft.beside if not self.reading.told(c.header, side) and not self._is_rule(c, draft)
        ]
        columns = [c for c in free if _is_headed_as_capacity(c)]
        columns = [c for c in columns if c.sample] or columns[:1]
        if told:  # records need not all use the same key
            taken = _with_a_value(told)
            return told + [c for c in columns if taken.isdisjoint(_with_a_value([c]))]
        if not columns and self.reading.capacity_column and side == "right":
            self.reading.record.heeded.add("capacity_column")
            return [c for c in free if _may_be_bare_capacity(c)][:1]
        if len(columns) > 1:
            answers = [Answer.role("capacity", self._name(c, draft, side), label=c.header) for c in columns]
            self.reading.ask(columns[1].where, "a second column of capacities", answers)
        return columns

    def _is_rule(self, column: Beside, draft: Draft) -> bool:
        """A minimum, say, or the total of a supervisor who has a column of their own."""
        if self.reading.wants_rules and id(column) in self._rules:
            return True
        if says(RULE, column.header) or column.looks != "capacity":
            return says(RULE, column.header)
        alone = sum(other.looks == "capacity" and not says(RULE, other.header) for other in draft.beside) == 1
        return any(
            set() < _words(other.header) - {"name"} < _words(column.header)
            and not (alone and len(set(other.sample)) == len(other.sample))
            for other in draft.beside
            if other.sample and other.looks != "capacity"
        )

    def _state(self, role: str, column: Beside, draft: Draft, about: Side) -> str:
        self.stated.append(Stated(role, about, column.header, draft, column.facts(about)))
        return role

    def _told(self, column: Beside, draft: Draft, side: Side) -> str | None:
        role = self.reading.told(column.header, side)
        if role in (None, "ignore", "id") or not column.sample:
            return role
        of_places = role in ("capacity", *RULE_ROLES)
        about = "right" if of_places else side if role == "veto" or not column.sides else column.sides[0]
        if role in ("name", *LIST_ROLES) or not column.facts(about):
            reason = f"it says nothing of {about} agents" if of_places else f"the layout is {draft.layout}"
            raise InputError(f"{column.where}: {quoted(column.header)} cannot be {role}, since {reason}")
        return self._state(role, column, draft, about)

    def _by_content(self, column: Beside, draft: Draft, side: Side) -> str | None:
        """None for a column of known names that may be choices."""
        cells = [text for text in column.sample if not is_blank(text)]
        header = quoted(column.header)
        if id(column) in self._seats:
            return self._capacity(column, draft, side)
        if column.looks in ("time", "side") or not cells:
            return {"time": "time of submission", "side": "side"}.get(column.looks, "empty")
        if role := self._rules.get(id(column)):
            if self.reading.wants_rules:
                return self._state(role, column, draft, "right")
            self.unapplied.append(Stated(role, "right", column.header, draft, column.facts("right")))
            if role != "supervisor":
                self.reading.record.unapplied_rules = True
                self.reading.note(
                    f"{column.where}: {header} looks like a rule, which was not applied; --rules applies it"
                )
                return "a rule, not applied"
        if is_identity(column, side, self.reading, draft.typed is not None):
            return "id"
        if self._is_rule(column, draft) or (column.sides and self._are_others(cells, column, side)):
            self.reading.note(f"{column.where}: {header} looks like a rule, which was not applied")
            return "a rule, not applied"
        if _amounts(cells):
            return self._numbers(column, cells, draft, side)
        return self._texts(column, cells, draft, side)

    def _texts(self, column: Beside, cells: list[str], draft: Draft, side: Side) -> str | None:
        known, refuses = self.known[opposite(side)], says(VETO, column.header)
        names = ([name for tie in split_ranking(text[:2000], known) for name in tie] for text in cells)
        hits = sum(any(name in known for name in cell) for cell in names)
        if not column.sides and draft.part == "key":
            if (
                2 * hits >= len(cells)
                and not says(LABEL, column.header)
                and not _is_record_of_past(column.header)
            ):
                return self._ask(column, draft, side, "holds agents' names, but is neither side", ["ignore"])
            return _UNUSED
        if (
            hits
            and refuses
            and not says(CHOICE, column.header)
            and self._changes_nothing(column, draft, side)
        ):
            return "veto, of agents who are not listed anyway"
        settled = column.looks in ("leading", "early") or _is_record_of_past(column.header)
        # Reserve 1 and Reserve 2 count from 1, but the favourite comes before them.
        settled &= not (says(FAVOURITE, column.header) and any(says(FALLBACK, x) for x, _ in draft.used))
        if 2 * hits >= len(cells) and (refuses or not settled):
            return None
        if hits:
            self.reading.note(
                f"{column.where}: {_called(column, draft)} names {opposite(side)} agents, and was not used"
            )
        elif caution := about_unused(column, self.reading.cancelled):
            self.reading.note(f"{draft.source}: {caution}")
        elif not column.headed and draft.ranks:
            self.reading.note(
                f"{column.where}: this {draft.part} has no header and no known name, and was not used"
            )
        return _UNUSED

    def _are_others(self, cells: list[str], column: Beside, side: Side) -> bool:
        """Whether the cells name other agents of the same side, as under "Work with"."""
        mine, theirs = self.known[side], self.known[opposite(side)]
        named = sum(text in mine and text not in theirs and number(text) is None for text in cells)
        if 2 * named < len(cells):
            return False
        return any(value[0] and folded(name[0]) != folded(value[0]) for name, value in column.facts(side))

    def _changes_nothing(self, column: Beside, draft: Draft, side: Side) -> bool:
        if not draft.ranks or self.reading.option("unlisted", side):
            return False
        known, owners = self.known[opposite(side)], [head.name[0] for head in draft.heads]
        names, owner, *_ = draft.entries
        listed = set(zip(map(owners.__getitem__, owner.tolist()), names.each(folded, object), strict=True))
        refused = (
            (name[0], folded(text))
            for name, value in column.facts(side)
            for tie in split_ranking(value[0], known)
            for text in tie
        )
        return listed.isdisjoint(refused)

    def _capacity(self, column: Beside, draft: Draft, side: Side) -> str:
        if column.facts("right"):
            return self._state("capacity", column, draft, "right")
        for name, amount in column.facts("left"):
            if amount[0] not in ("", "1"):
                doubt = "only the right side has capacities, so give the side that takes one partner first"
                ignore = roles(self._name(column, draft, side), ["ignore"])
                raise unsettled(draft.place(amount, name[0]), doubt, ignore)
        return "capacity"

    def _numbers(self, column: Beside, cells: list[str], draft: Draft, side: Side) -> str:
        values = [number(without_unit(text)) or 0 for text in cells if _amounts([text])]
        counts_rows = len(values) > 1 and all(b == a + 1 for a, b in pairwise(values))
        if is_unrelated(column.header) or (counts_rows and column.looks == "leading"):
            return _UNUSED
        whole = all(value >= 0 and value % 1 == 0 for value in values)
        possible = whole and min(values) <= max(len(self.known["left"].exact), 99) and set(values) != {1}
        if "right" in column.sides[-1:] and possible and self._lacks_capacity(column, draft):
            if self.reading.capacity_column is None:
                doubt = "has numbers beside right agents, which may be capacities"
                return self._ask(column, draft, side, doubt, ["capacity", "ignore"])
            self.reading.record.heeded.add("capacity_column")
        elif column.sides and len(set(values)) > 1 and not self._sides[opposite(column.sides[0])].ranks:
            doubt = f"has numbers by which the {opposite(column.sides[0])} side, having no lists, may rank"
            return self._ask(column, draft, side, doubt, [*MASTER_ROLES, "ignore"])
        self.reading.note(
            f"{column.where}: the numbers in {_called(column, draft)} were not used (see --columns)"
        )
        return _UNUSED

    def _lacks_capacity(self, column: Beside, draft: Draft) -> bool:
        """Whether some agent with a value here has none yet, as when one record misspells the key."""
        if not self.seated or draft.part != "key" or not self._seats:
            return not self.seated
        seated = _with_a_value([c for c in draft.beside if id(c) in self._seats])
        return bool(seated) and not _with_a_value([column]) <= seated

    def _ask(self, column: Beside, draft: Draft, side: Side, doubt: str, possible: list[str]) -> str:
        answers = roles(self._name(column, draft, side), possible)
        self.reading.ask(column.where, f"{_called(column, draft)} {doubt}", answers)
        return "in doubt"

    def of(self, *wanted: str) -> Iterator[Stated]:
        """In the order in which the user named them."""
        found = [stated for stated in self.stated if stated.role in wanted]
        return iter(sorted(found, key=lambda stated: self.reading.turn(stated.header, None)))


def _is_headed_as_capacity(column: Beside) -> bool:
    return column.looks == "capacity" or ("right" in column.sides and only_says_capacity(column.header))


def _may_be_bare_capacity(column: Beside) -> bool:
    return column.sides == ("right",) and _amounts(column.sample) and column.looks != "leading"


def _with_a_value(columns: Sequence[Beside]) -> set[str]:
    """The right agents of whom any of these columns says something."""
    return {name[0] for column in columns for name, _ in column.facts("right")}


def _is_record_of_past(header: str) -> bool:
    return says(PAST, header) or (says(OUTCOME, header) and not says(CHOICE, header))


def _words(header: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]{2,}", header.lower()))


def _called(column: Beside, draft: Draft) -> str:
    return quoted(column.header) if column.headed and draft.part != "key" else f"this {draft.part}"


def _amounts(cells: Sequence[str]) -> bool:
    """Whether they are mostly numbers, perhaps with a unit. "Choice 2" is none."""
    bare = map(without_unit, cells)
    numbers = sum(number(text) is not None and text[0] in "0123456789-+.\u2212" for text in bare)
    return 2 * numbers > len(cells)
