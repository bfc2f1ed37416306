"""What a results file says beyond the places: who its people were, and how it was made."""

from __future__ import annotations

from collections.abc import Mapping

from matchsway.formats.companions.results_file import PERSON, TICKET, ResultsFile
from matchsway.market.market import Market, arrays_of, origin_of
from matchsway.market.names import Name
from matchsway.market.people import Person
from matchsway.market.tickets import DRAWN_FOR, ticket, ticket_of, ticket_seed
from matchsway.support.wording import counted, inert_sentence


class Evidence:
    """A results file beside today's market. Both have each person's own columns."""

    def __init__(self, results: ResultsFile, market: Market) -> None:
        self.results, self.market = results, market
        self.records = origin_of(market).records.get("left")

    def people(self) -> dict[str, Person]:
        """By their labels. Their columns have the roles that those of today's files have."""
        labels, records = [*self.results.column(PERSON)], self.records
        if records is None:
            return {label: Person(label, label) for label in labels}
        columns = {header: cells for header in records.headers if (cells := self.results.column(header))}
        names, identities = (
            [x for c in some if (x := columns.get(records.headers[c]))]
            for some in (records.names, records.identities)
        )
        has_names = len(names) == len(records.names) > 0
        is_nameless = "" in records.own_names.values()

        def person(label: str) -> Person:
            name = " ".join(filter(None, (part[label] for part in names))) if has_names else ""
            own = [text for column in identities if (text := column[label]) and text.lower() != "anonymous"]
            cells = {header: column[label] for header, column in columns.items()}
            return Person(label, "" if is_nameless else name or label, own, cells)

        return {label: person(label) for label in labels}

    def retitled(self, places: Mapping[Name, Name | None]) -> dict[Name, list[Name]]:
        """Missing places, each with the new name that stands in a cell where one of its people had it."""
        offered, given = {str(b): b for b in self.market.right}, set(places.values())
        people = {
            a: b for a, b in places.items() if b is not None and b not in offered and a in self.market.left
        }
        if self.records is None or not people:
            return {}
        then = [self.results.column(header) for header in self.records.headers]
        found = dict[Name, list[Name]]()
        typed = {text for column in then for text in column.values()}
        for a, old in people.items():
            for column, now in zip(then, self.records.of(a), strict=True):
                if column.get(str(a)) == old and now in offered and now not in given and now not in typed:
                    found[old] = [offered[now]]
        return found

    @property
    def has_other_tickets(self) -> bool:
        seed, texts = ticket_seed(self.market.tie_break), self.results.column(DRAWN_FOR)
        drawn = {
            texts.get(a) or a: text for a, text in self.results.column(TICKET).items() if len(text) == 64
        }
        if not drawn or not self.market.tie_break:
            return False
        return seed is None or all(ticket(seed, a) != text for a, text in drawn.items())

    def redrawn(self, today: Mapping[Name, Name]) -> list[Name]:
        """Under the same seed: those whose ticket is not the file's, since their name has changed."""
        roster, seed = arrays_of(self.market).roster, ticket_seed(self.market.tie_break)
        if seed is None:
            return []
        drawn = {a: text for a, text in self.results.column(TICKET).items() if len(text) == 64 and a in today}
        texts = self.results.column(DRAWN_FOR)
        same_seed = (a for a, text in drawn.items() if ticket(seed, texts.get(a) or a) == text)
        return [
            today[a]
            for a in same_seed
            if today[a] in self.market.left and ticket_of(roster, seed, today[a]) != drawn[a]
        ]

    @property
    def lapsed_settings(self) -> list[str]:
        """Capacities and cancellations that were given beside the files, and so are easily forgotten."""
        today = {inert_sentence(label, "{}"): n for label, n in origin_of(self.market).set_by_hand.items()}
        lapsed = {label: n for label, n in self.results.set_by_hand.items() if today.get(label) != n}
        return [
            f"{label} had {counted(n, 'place')}" if n else f"{label} was cancelled"
            for label, n in lapsed.items()
        ]
