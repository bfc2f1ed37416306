"""Accounts for every column, key and line by its role in the schema. One that has none is a question."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from matchsway.formats.asking import fault, roles, unsettled
from matchsway.formats.assembling.cautions import Content, caution
from matchsway.formats.assembling.signs import check_for_signs
from matchsway.formats.assembling.titles import capacities_in
from matchsway.formats.layouts.draft import Beside, Draft, Fact
from matchsway.formats.layouts.reshaping import MINIMUMS
from matchsway.formats.layouts.sides import Drafts
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import (
    COMPANION_ROLES,
    IDENTITY_ROLES,
    IDLE_ROLES,
    IN_DOUBT,
    LIMIT_ROLES,
    LIST_ROLES,
    MASTER_ROLES,
    RULE_ROLES,
    Holder,
    side_of,
)
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.numbers import is_blank
from matchsway.formats.words.spelling import folded
from matchsway.market.messages import Message
from matchsway.market.names import Side


class Stated(NamedTuple):
    """What one column says of the agents of a side."""

    role: str
    side: Side
    header: str
    draft: Draft
    facts: list[Fact]
    turn: int = 0
    period: str = ""  # if the whole column is about one


def key_for_user(column: Beside, holder: Holder, drafts: Drafts) -> str:
    """As an answer has to name it, which is with its side if the other has such a column too."""
    other = drafts.right if holder == "left" else drafts.left
    taken = {folded(x.header) for x in other.used} | {folded(x.header) for x in other.beside}
    return (
        f"{side_of(holder)}:{column.key}"
        if folded(column.header) in taken or not column.headed
        else column.key
    )


class Accounts:
    def __init__(self, drafts: Drafts, known: dict[Side, Directory], reading: Reading) -> None:
        self.drafts, self.known, self.reading = drafts, known, reading
        self.stated = [
            Stated("capacity", "right", "", draft, draft.seats) for _, draft in drafts.all if draft.seats
        ]
        self.unapplied: list[Stated] = []  # rules that were not asked for
        roles = (reading.told(x.key, holder, x.header) for holder, draft in drafts.all for x in draft.beside)
        seated = bool(drafts.capacities or self.stated) or "capacity" in roles
        for holder, draft in drafts.all:
            for title in draft.titles:
                if facts := capacities_in(title, draft, holder, known, seated, reading):
                    self.stated.append(Stated("capacity", "right", title[0], draft, facts))
                    seated = True
        for holder, draft in drafts.all:
            self._account(draft, holder)
            check_for_signs(draft, holder, reading)
        if reading.schema.capacity_column and not seated:
            raise fault("no-capacity-column", source=drafts.right.source)

    def _account(self, draft: Draft, holder: Holder) -> None:
        reading = self.reading
        for key, header, said in draft.used:
            if (told := reading.stated(header, holder)) not in (None, said, "name", "id", *LIST_ROLES):
                raise fault("column-is-needed", draft.source, header=header, said=said, role=told)
            reading.assign(draft.source, draft.part, key, holder, said, header)
        for column in draft.beside:
            reading.assign(
                draft.source, draft.part, column.key, holder, self._said(column, draft, holder), column.header
            )

    def _said(self, column: Beside, draft: Draft, holder: Holder) -> str:
        """Does what the column's role asks, and returns that in words."""
        side, is_added = side_of(holder), column.header in draft.added - {MINIMUMS}
        role, turn = self.reading.standing(column.key, holder, column.header) or (
            "unused" if is_added else "",
            0,
        )
        is_empty = all(map(is_blank, column.sample))
        if role in ("", "unused") and (column.looks in ("time", "side") or is_empty):
            return {"time": "time of submission", "side": Message("side-column")}.get(column.looks, "empty")
        if not role:
            self._ask_about_new(column, draft, holder)
        if role in IDLE_ROLES and holder == "left" and self.reading.schema.rules_go_by(column.header):
            return "a rule goes by it"
        if role == "unused":
            return caution(Content(column, draft, side, self.drafts, self.known), self.reading)
        if role in ("", *IDLE_ROLES, *IDENTITY_ROLES) or (is_empty and role not in ("capacity", "period")):
            return "id" if role == "contact" else role or IN_DOUBT
        about = (
            "left"
            if role in ("takes", *COMPANION_ROLES)
            else "right"
            if role in ("capacity", "period", "runs", *RULE_ROLES)
            else side
            if role == "veto" or not column.sides
            else column.sides[0]
        )
        facts = column.facts(about)
        if role == "capacity" and not facts:
            return self._capacity_of_left(column, draft, holder)
        if role in ("name", *LIST_ROLES):
            raise fault(
                "role-against-layout", column.where, header=column.header, role=role, layout=draft.layout
            )
        if not facts:
            raise fault("role-of-other-side", column.where, header=column.header, role=role, side=about)
        period = self.reading.period_of(column.key, holder, column.header) if role == "period" else ""
        stated = Stated(role, about, column.header, draft, facts, turn, period)
        if role not in RULE_ROLES or self.reading.schema.wants_rules:
            self.stated.append(stated)
            return role
        self.unapplied.append(stated)
        if role == "supervisor":
            return "not used"
        self.reading.log.unapplied_rules = True
        self.reading.note("rule-not-asked-for", column.where, header=column.header)
        return "a rule, not applied"

    def _capacity_of_left(self, column: Beside, draft: Draft, holder: Holder) -> str:
        """Such a column is harmless if it has only ones."""
        if self.reading.stated(column.header, holder) and column.sample:
            raise fault(
                "role-of-other-side", column.where, header=column.header, role="capacity", side="right"
            )
        for name, amount in column.facts("left"):
            if amount[0] not in ("", "1"):
                ignore = roles(key_for_user(column, holder, self.drafts), ["ignore"])
                raise unsettled("capacity-on-left", draft.place(amount, name[0]), ignore)
        return "capacity"

    def _ask_about_new(self, column: Beside, draft: Draft, holder: Holder) -> None:
        lists = (
            ["choice"]
            if draft.typed and draft.ranks and not draft.named_once
            else ["ranking"] * draft.names_in_header
        )
        own = (
            ["id", *MASTER_ROLES, *COMPANION_ROLES]
            if holder == "left"
            else ["capacity", *LIMIT_ROLES, "admits"]
        )
        if self.reading.schema.wants_several:
            own += ["takes"] if holder == "left" else ["period", "runs"]
        answers = roles(key_for_user(column, holder, self.drafts), ["ignore", *lists, "veto", *own])
        self.reading.ask("new-column", column.where, answers, header=column.header)

    def of(self, *wanted: str) -> Iterator[Stated]:
        """In the order in which they were given their roles."""
        return iter(sorted((x for x in self.stated if x.role in wanted), key=lambda stated: stated.turn))
