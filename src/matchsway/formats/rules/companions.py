"""Who is to be with whom: columns that name other people, or that give the members of a team one label."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial

from matchsway.formats.asking import ReadingAnswer, ReadingQuestion, refusal
from matchsway.formats.layouts.ranking_text import split_ranking
from matchsway.formats.reading import Reading
from matchsway.formats.rules.headers import NO
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.spelling import folded, whole
from matchsway.market.arrays import Arrays
from matchsway.market.market import market_of
from matchsway.market.messages import Message
from matchsway.market.names import Name
from matchsway.market.records import Records
from matchsway.market.rules.teams import Teams, joined
from matchsway.stability.team_fit import unfit_teams
from matchsway.support.wording import listing

_NOBODY = NO | {"nobody", "no one", "no-one", "anyone", "anybody", "no preference", "alone", "niemand"}
_AND = re.compile(r" (?:and|und|et|&|\+) |/", re.IGNORECASE)


def names_in_cell(text: str, known: Directory) -> list[str]:
    parts = (name for tie in split_ranking(text, known) for name in tie)
    return [name.strip() for part in parts for name in ([part] if part in known else _AND.split(part))]


class Companions:
    def __init__(self, known: Directory, records: Records, reading: Reading) -> None:
        self._known, self._records, self._reading = known, records, reading
        self._named: dict[str, dict[tuple[Name, Name], None]] = {}  # by role: who names whom
        self._labelled: dict[tuple[str, str], list[Name]] = {}  # by header and label
        self._addresses: dict[str, set[Name]] = {}

    def state(self, role: str, header: str, person: Name, text: str, where: str) -> None:
        if folded(text) in _NOBODY and text not in self._known:
            return
        if role == "team":
            self._labelled.setdefault((header, folded(whole(text))), []).append(person)
            return
        for name in names_in_cell(text, self._known):
            if (other := self._meant(name, person, where)) is not None and other != person:
                self._named.setdefault(role, {})[person, other] = None

    def _by_address(self, text: str) -> Name | None:
        for c in () if self._addresses else self._records.identities:
            for person, address in self._records.under(self._records.headers[c], self._records.rows).items():
                self._addresses.setdefault(folded(address), set()).add(person)
        owners = self._addresses.get(folded(text), ())
        return next(iter(owners)) if len(owners) == 1 else None

    def _meant(self, text: str, person: Name, where: str) -> Name | None:
        """A friend may not have sent a form. But a name that is like another is asked about."""
        known, reading = self._known, self._reading
        text = reading.as_meant(text, known)
        if known.get(text) is not None:
            return known.find(text, partial(str, where), reading)
        if (owner := self._by_address(text)) is not None or reading.is_unranked(text):
            return owner
        if like := [x for x in known.nearest(text) if x != str(person) and _may_be(text, x)]:
            answers = [ReadingAnswer(f"Read {text} as {x}", {"spellings": {text: x}}) for x in like]
            answers.append(ReadingAnswer(f"{text} takes no part; ignore that name", {"unranked": [text]}))
            reading.log.questions.append(ReadingQuestion(where, known.unknown(text, meant=like), answers))
        else:
            reading.repair("companion-unknown", where, about=[text])
        return None

    def stated(self) -> dict[str, list[list[Name]]]:
        """As `Market` takes them."""
        wishes, reading = self._named.get(Teams.key, {}), self._reading
        lone = [(a, b) for a, b in wishes if (b, a) not in wishes]
        ignored = reading.schema.unreturned == "ignore"
        if lone:
            pairs = [Message("wish-for", one=a, other=b) for a, b in lone]
            reading.note("wishes-ignored" if ignored else "wishes-not-returned", pairs=pairs)
        counting = [[a, b] for a, b in wishes if not ignored or (b, a) in wishes]
        found = {Teams.key: [x for x in joined([*counting, *self._labelled.values()]) if len(x) > 1]}
        for role, pairs_named in self._named.items():
            found.setdefault(role, [sorted(x, key=str) for x in dict.fromkeys(map(frozenset, pairs_named))])
        return found

    def to_keep(self, arrays: Arrays) -> list[list[Name]] | None:
        """The teams, if some are to be parted. One that no place could take is a question."""
        reading, questions, parted = self._reading, [], list[Sequence[Name]]()
        answers = {folded(key): answer for key, answer in reading.schema.teams.items()}
        teams, unfit = market_of(arrays).together, unfit_teams(arrays)
        for team in teams:
            answer = next((answers[key] for key in map(folded, map(str, team)) if key in answers), None)
            doubt = unfit.get(tuple(team))
            if answer == "part":
                parted.append(team)
                reading.note("team-parted", names=team)
            elif doubt and answer:
                reading.note("team-kept", doubt=doubt)
            elif doubt:
                questions.append(ReadingQuestion("", doubt, self._ways_out(team)))
        if questions:
            raise refusal(questions)
        members = {folded(str(a)) for team in teams for a in team}
        for key in (key for key in reading.schema.teams if folded(key) not in members):
            reading.note("no-effect-on", flag="--teams", key=key)
        return [team for team in teams if team not in parted] if parted else None

    def _ways_out(self, team: Sequence[Name]) -> list[ReadingAnswer]:
        first, wishes = min(map(str, team)), self._named.get(Teams.key, {})
        answers = [
            ReadingAnswer(f"Place {listing(team, 3)} one by one", {"teams": {first: "part"}}),
            ReadingAnswer("Keep them together, though they then get no place", {"teams": {first: "keep"}}),
        ]
        if self._reading.schema.unreturned is None and any(
            a in team and (b, a) not in wishes for a, b in wishes
        ):
            answers.append(
                ReadingAnswer(
                    "Count only the wishes that are returned, for everyone", {"unreturned": "ignore"}
                )
            )
        return answers


def _may_be(text: str, name: str) -> bool:
    return folded(name).startswith(f"{folded(text)} ") or Directory([name]).resembles(text, 0.75)
