"""A supervisors' file: names and capacities, and perhaps minimums, rankings and what each offers."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping
from functools import partial
from typing import Any

from matchsway.formats.asking import ReadingAnswer, fault
from matchsway.formats.containers.sources import Data, Document
from matchsway.formats.containers.table import Table, cell
from matchsway.formats.layouts.columns import Columns
from matchsway.formats.layouts.ranking_text import split_ranking
from matchsway.formats.layouts.records import as_table
from matchsway.formats.layouts.rows import is_comment
from matchsway.formats.rules.rulebook import Rulebook, Supervisor
from matchsway.formats.words.numbers import is_blank
from matchsway.formats.words.vocabulary import (
    SUPERVISOR,
    is_summary,
)
from matchsway.market.names import Name, as_name
from matchsway.market.rules.rule_set import OF_TIMETABLES, ON_PEOPLE
from matchsway.market.rules.supervisors import KEYS
from matchsway.support.wording import quoted, suggestion

MEANINGS = {  # of the roles, in this table
    **dict.fromkeys(("name", "supervisor"), "name"),
    **dict.fromkeys(("capacity", "supervisor-capacity"), "capacity"),
    **dict.fromkeys(("minimum", "supervisor-minimum"), "minimum"),
    **dict.fromkeys(("choice", "ranking"), "ranking"),
    "ticked": "offers",
}


def read_supervisors(document: Document, book: Rulebook, all_named: bool) -> None:
    """Unless the right agents are `all_named` in a source, an offer that nobody listed is not among them."""
    if isinstance(document, Data):
        value = document.value
        inner = value.get("supervisors") if isinstance(value, Mapping) else None
        from_mapping(inner if isinstance(inner, Mapping) else value, document.source, book)
    else:
        _SupervisorsTable(as_table(document, SUPERVISOR, book.reading), book, all_named).read()


def from_mapping(supervisors: Any, source: str, book: Rulebook, integers: Any = None) -> None:
    """Each maps to its capacity, or to what `Market` takes.

    A market's own file has `integers`, the names that are numbers, and its names are exactly as meant.
    """
    if not isinstance(supervisors, Mapping):
        raise fault("no-supervisors-object", source)
    numbers = (
        {str(name): name for name in integers if type(name) is int} if isinstance(integers, list) else {}
    )
    for key, stated in supervisors.items():
        where = f"{source}, supervisor {quoted(key)}"
        name = as_name(numbers.get(key, key), source)
        stated = stated if isinstance(stated, Mapping) else {"capacity": stated}
        supervisor = book.supervisor(name, where, exactly=integers is not None)
        for unknown in stated.keys() - set(KEYS):
            raise fault("unknown-supervisor-key", where, unknown=unknown, hint=suggestion(unknown, KEYS))
        for what in stated.keys() & {"capacity", "minimum"}:
            if stated[what] is not None:
                book.limit(supervisor, what, str(stated[what]), where)
            elif what == "capacity":
                supervisor.limits.setdefault(what, None)
        for offer in listed(stated.get("offers") or [], f"{where}: offers"):
            book.offer(supervisor, book.find("right", offer, where), where)
        if stated.get("ranking") is not None:
            ranking = listed(stated["ranking"], f"{where}: the ranking")
            book.rank(supervisor, [tie if isinstance(tie, list | tuple) else [tie] for tie in ranking], where)


def from_keys(data: Data, book: Rulebook) -> None:
    """The rules in a market's own object, under the names that `Market` gives them."""
    stated, source = data.value, data.source
    declared = stated.get("integer_names")
    integers = declared.get("supervisors", []) if isinstance(declared, Mapping) else []
    from_mapping(stated.get("supervisors") or {}, source, book, integers)
    if not isinstance(minimums := stated.get("minimums") or {}, Mapping):
        raise fault("minimums-no-object", source, minimums=minimums)
    cells = [("minimum", name, str(least)) for name, least in minimums.items()]
    cells += [
        ("must-run", name, "yes") for name in listed(stated.get("must_run") or [], f"{source}: must_run")
    ]
    for what, name, text in cells:
        book.state(what, book.find("right", name, f"{source}, {what}"), text, source)
    for key, rule in ON_PEOPLE.items():
        if stated.get(key):
            book.on_people[key] = rule.respelt(stated[key], partial(book.find, where=f"{source}, {key}"))
    for key, kind in OF_TIMETABLES.items():
        if stated.get(key) is not None:
            book.of_timetables[key] = kind.respelt(stated[key], partial(book.find, where=f"{source}, {key}"))


def listed(value: Any, what: str) -> list[Any]:
    if not isinstance(value, list | tuple):
        raise fault("no-list-of-names", what=what, value=value)
    return list(value)


class _SupervisorsTable:
    def __init__(self, table: Table, book: Rulebook, all_named: bool) -> None:
        self.book, self.reading, self.all_named = book, book.reading, all_named
        self.columns = Columns.by_schema(table, "supervisors", self.reading)
        self.table = self.columns.typed
        table.report_titles(self.columns.top, self.reading)
        endings = {name: re.search(r"\d+$", name) for name in book.known["right"].exact}
        shared = Counter(found[0] for found in endings.values() if found)
        self._by_number = {
            found[0]: name for name, found in endings.items() if found and shared[found[0]] == 1
        }

    def _meanings(self) -> dict[int, str]:
        columns, table = self.columns, self.table
        for c in range(table.width):
            meaning = MEANINGS.get(columns.roles.get(c, ""))
            said = f"the supervisors' {meaning}" if meaning else "not used"
            self.reading.assign(table.source, "column", columns.key(c), "supervisors", said, columns.label(c))
            if c not in columns.roles and any(table.column(c, columns.first)):
                possible = "ignore", "supervisor-capacity", "supervisor-minimum", "ranking", "ticked"
                answers = [ReadingAnswer.role(role, f"supervisors:{columns.key(c)}") for role in possible]
                self.reading.ask("new-column", table.place(0, c), answers, header=columns.label(c))
        columns.needed("name", "supervisor")
        return {c: MEANINGS[role] for c, role in sorted(columns.roles.items()) if role in MEANINGS}

    def read(self) -> None:
        table, roles = self.table, self._meanings()
        naming = next(c for c in roles if roles[c] == "name")
        for r in range(self.columns.first, len(table)):
            row, where = table.row(r), table.place(r)
            name = cell(row, naming)
            if not name:
                raise fault("row-without-supervisor", where)
            if not self.book.knows(name) and (
                is_summary(name) or (is_comment(name) and sum(map(bool, row)) == 1)
            ):
                self.reading.skip("total-or-comment", table.source, table.spot(r))
                continue
            supervisor, ranking = self.book.supervisor(name, where), list[list[str]]()
            for c, text in ((c, cell(row, c)) for c in roles if not is_blank(cell(row, c))):
                if roles[c] in ("capacity", "minimum"):
                    self.book.limit(supervisor, roles[c], text, table.place(r, c))
                elif roles[c] == "offers":
                    self._offers(supervisor, text, table.place(r, c))
                elif roles[c] == "ranking":
                    ranking += split_ranking(text, self.book.known["left"])
            if ranking:
                self.book.rank(supervisor, ranking, where)

    def _offers(self, supervisor: Supervisor, text: str, where: str) -> None:
        known = self.book.known["right"]
        numbered = text not in known and re.fullmatch(r"\d+([ ,;]+\d+)*", text)
        for name in (
            re.findall(r"\d+", text) if numbered else (x for tie in split_ranking(text, known) for x in tie)
        ):
            right: Name = name
            if name not in known and name in self._by_number:
                self.reading.repair("offer-by-number", where)
                right = self._by_number[name]
            elif name not in known and not self.all_named and not known.resembles(name, 0.85):
                self.reading.repair("offer-unlisted", f"{where}, {quoted(name)}")
                continue
            self.book.offer(supervisor, self.book.find("right", right, where), where)
