"""Separate choices for each period, and the one list that they make for each person."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby

import numpy as np

from matchsway.formats.asking import ReadingAnswer, ReadingQuestion, refusal
from matchsway.formats.assembling.offers import Offer
from matchsway.formats.layouts.draft import Draft
from matchsway.formats.reading import Reading
from matchsway.formats.words.periods import EVERY_PERIOD, means_all, period_like, spelling_key
from matchsway.market.messages import Message
from matchsway.market.names import Name
from matchsway.market.rankings import Numbered
from matchsway.support.integers import Ints

_MOST_OFFERED = 8  # periods, in a question


def periods_of_columns(draft: Draft, known: Sequence[str], reading: Reading) -> dict[int, str]:
    """By their numbers in the source: one of any periods that are `known`, or `EVERY_PERIOD`."""
    spelt, found, doubts = dict[str, str](), dict[int, str | None](), dict[str, list[str]]()
    for column, (key, text) in draft.periods.items():
        if means_all(text):
            found[column] = EVERY_PERIOD
        elif text:
            found[column] = period_like(text, known) if known else spelt.setdefault(spelling_key(text), text)
        if not found.get(column):
            doubts.setdefault(text, []).append(key)
    questions = []
    for keys in doubts.values():
        headers = [f"left:{key}" for key in dict.fromkeys(keys)]
        ways = {x: f"For {x}" for x in (known or [*spelt.values()])[:_MOST_OFFERED]}
        answers = [
            ReadingAnswer(label, {"period_of": dict.fromkeys(headers, period)})
            for period, label in (ways | {EVERY_PERIOD: "For every period"}).items()
        ]
        doubt = Message("which-period", headers=[*dict.fromkeys(keys)])
        questions.append(
            ReadingQuestion(draft.source, doubt, [*answers, ReadingAnswer.role("ignore", *headers)])
        )
    if questions:
        raise refusal(questions)
    return {column: period for column, period in found.items() if period}


class ChoicesByPeriod:
    def __init__(
        self, draft: Draft, periods: Mapping[int, str], agents: Sequence[Sequence[Name]], reading: Reading
    ) -> None:
        """The `periods` are those of the draft's columns, and `agents` those of both sides."""
        self._draft, self._periods, self._reading = draft, periods, reading
        self._people, self._places = agents
        self.asked = [x for x in dict.fromkeys(periods.values()) if x != EVERY_PERIOD]
        self._own: dict[int, dict[str, dict[int, int]]] = {}  # per person and period: each place's tier

    def _each(self, entries: Numbered, at: Ints) -> Iterable[tuple[int, int, int, int, str]]:
        spots = self._draft.entries.row if self._draft.part == "row" else self._draft.entries.column
        periods = map(self._periods.__getitem__, spots[at].tolist())
        owner, partner, tier = (part.tolist() for part in entries)
        return zip(at.tolist(), owner, partner, tier, periods, strict=True)

    def chosen(self, entries: Numbered, at: Ints) -> dict[Name, Offer]:
        """The periods for which anyone chose each place."""
        pairs = {(b, period) for _, _, b, _, period in self._each(entries, at)}
        anytime = {b for b, period in pairs if period == EVERY_PERIOD} - {
            b for b, period in pairs if period != EVERY_PERIOD
        }
        return {
            name: dict.fromkeys(x for x in self.asked if (b, x) in pairs or b in anytime)
            for b, name in enumerate(self._places)
        }

    def one_list_each(
        self, entries: Numbered, at: Ints, offers: Mapping[Name, Offer]
    ) -> tuple[Numbered, Ints]:
        """In the order of each place's best choice number. `at` is where each entry is in the draft."""
        where, first = self._draft.entry_place, dict[tuple[int, int], int]()
        for entry, a, b, tier, asked in self._each(entries, at):
            offer = offers.get(self._places[b], self.asked)
            periods = [x for x in self.asked if asked in (x, EVERY_PERIOD) and x in offer]
            if not periods:
                name, about = self._places[b], [str(self._people[a])]
                self._reading.repair("not-offered-then", where(entry), about=about, name=name, period=asked)
            for period in periods:
                own = self._own.setdefault(a, {}).setdefault(period, {})
                if b in own and asked != EVERY_PERIOD:
                    self._reading.repair("repeated-choice", where(entry))
                own.setdefault(b, tier)
                first.setdefault((a, b), entry)
        best: dict[tuple[int, int], int] = {}
        for a, lists in self._own.items():
            for own in lists.values():
                tiers = list(own.values())
                for b, tier in own.items():
                    best[a, b] = min(best.get((a, b), len(tiers)), tiers.index(tier))
        rows = sorted((a, number, first[a, b], b) for (a, b), number in best.items())
        owner, number, entry_of, partner = np.array(rows, dtype=np.int64).reshape(-1, 4).T
        return Numbered(owner, partner, number).with_rising_tiers(), entry_of

    def stated(
        self, accepted: Numbered, offers: Mapping[Name, Offer]
    ) -> dict[Name, dict[str, list[list[Name]]]]:
        """As `Market` takes them. Whatever is not `accepted` has had its notice."""
        lists: dict[int, dict[int, None]] = {}
        for a, b in zip(accepted.owner.tolist(), accepted.partner.tolist(), strict=True):
            lists.setdefault(a, {})[b] = None
        places, found = self._places, dict[Name, dict[str, list[list[Name]]]]()
        for a, acceptable in lists.items():
            for period in self.asked:
                own = self._own.get(a, {}).get(period, {})
                ties = [[*tie] for _, tie in groupby((b for b in own if b in acceptable), own.__getitem__)]
                if self._reading.schema.left.unlisted:
                    rest = (b for b in acceptable if b not in own)
                    ties.append([b for b in rest if period in offers.get(places[b], self.asked)])
                if ranking := [[places[b] for b in tie] for tie in ties if tie]:
                    found.setdefault(self._people[a], {})[period] = ranking
        return found
