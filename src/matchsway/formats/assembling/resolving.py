"""From names as they were written to agents' numbers. Each unknown name is a question of its own."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np

from matchsway.formats import limits
from matchsway.formats.asking import ReadingAnswer, ReadingQuestion, refusal
from matchsway.formats.containers.coded import Coded
from matchsway.formats.layouts.draft import Draft
from matchsway.formats.reading import Reading
from matchsway.formats.rules.headers import limit_named
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.vocabulary import ADMISSION, RULE, says
from matchsway.market.names import Name, Side
from matchsway.market.rankings import Numbered
from matchsway.support.integers import NONE, Ints
from matchsway.support.wording import listing

_MOST_WORDED = 200
_MOST_ASKED = 10  # with more unknown names, the file is the wrong one or must be mended
_MOST_COMPARED = 200_000  # names, in the search for those that were meant
_IGNORED = NONE - 1

Remedies = Callable[[str, Sequence[str], int], list[ReadingAnswer]]  # of a name, those like it, and its count


class Resolver:
    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self._unknown: list[ReadingQuestion] = []
        self._more = self._compared = 0

    def check(self) -> None:
        if self._unknown:
            self._unknown[0] = _with_all_at_once(self._unknown)
            asks = not self._more and len(self._unknown) <= _MOST_ASKED
            raise refusal(
                [x if asks and x.answers else x.doubt.at(x.where) for x in self._unknown], self._more
            )

    def numbers(
        self,
        names: Coded,
        known: Directory,
        place: Callable[[int], str],
        remedies: Remedies | None = None,
        once: bool = False,
    ) -> Ints:
        """Per piece: its place in the directory, or below 0. With `once`, one cell holds each name."""
        names = names.in_order()
        number = {name: i for i, name in enumerate(known.exact.values())}
        times = [1] * len(names.texts) if once else np.bincount(names.code).tolist()
        first = np.zeros(len(names.texts), int)
        first[names.code[::-1]] = np.arange(len(names.code))[::-1]
        found = np.full(len(names.texts), NONE)
        for i, (text, piece, n) in enumerate(zip(names.texts, first.tolist(), times, strict=True)):
            text = self.reading.as_meant(text, known)
            if text in known:
                found[i] = number[known.find(text, partial(place, piece), self.reading, n)]
            elif remedies and self.reading.is_unranked(text):
                found[i] = _IGNORED
            elif len(self._unknown) < _MOST_WORDED:
                self._compared += len(known.exact)
                meant = known.nearest(text) if not self._unknown or self._compared < _MOST_COMPARED else []
                answers = remedies(text, meant, n) if remedies else []
                self._unknown.append(ReadingQuestion(place(piece), known.unknown(text, n, meant), answers))
            else:
                self._more += 1
        return found[names.code]

    def entries(
        self, draft: Draft, side: Side, agents: Mapping[Name, int], known: Directory, by_period: bool = False
    ) -> tuple[Numbered, Ints]:
        """A side's entries in numbers, and where each is in the draft. `agents` have their lists' numbers.

        A list that is `by_period` may have a partner several times.
        """
        limits.within(len(draft.entries.owner), limits.PAIRS, draft.source, "list entries on one side")
        agent = np.full(len(draft.heads) + 1, NONE)  # the last is for agents without a list
        agent[list(agents.values())] = np.arange(len(agents))
        at = np.flatnonzero(agent[draft.entries.owner] != NONE)
        at = at[np.argsort(agent[draft.entries.owner[at]], kind="stable")]
        names = draft.entries.names.at(at)
        if draft.numeric is not None and draft.numeric.any():
            is_text = names.each(lambda text: isinstance(known.exact.get(text), str))
            if len(as_text := at[draft.numeric[names.code] & is_text]):
                self.reading.repair("number-for-text", draft.entry_place(as_text[0]), len(as_text))

        before, remedies = len(self._unknown), partial(_remedies, draft, side)
        partners = self.numbers(names, known, lambda i: draft.entry_place(at[i]), remedies, draft.named_once)
        if (partners == _IGNORED).any():
            at, partners = at[partners != _IGNORED], partners[partners != _IGNORED]
        entries = Numbered(agent[draft.entries.owner[at]], partners, draft.entries.tier[at])
        if len(unknown := at[partners == NONE]):
            self._unknown[before:] = _as_a_whole(self._unknown[before:], draft, side, unknown)
        if len(unknown) or by_period or (np.diff(np.sort(entries.pairs())) != 0).all():
            return entries, at
        kept = np.sort(np.unique(entries.pairs(), return_index=True)[1])
        repeats = np.delete(at, kept)
        self.reading.repair("repeated-choice", draft.entry_place(repeats[0]), len(repeats))
        return entries.at(kept), at[kept]


def _with_all_at_once(questions: list[ReadingQuestion]) -> ReadingQuestion:
    """The first question, with an answer to them all if each has a likeliest spelling."""
    likeliest = [x.answers[0].options.get("spellings") if x.answers else None for x in questions]
    if len(questions) < 2 or not all(likeliest):
        return questions[0]
    meant = {name: other for each in likeliest for name, other in (each or {}).items()}
    label = "Read " + listing([f"{name} as {other}" for name, other in meant.items()], _MOST_ASKED)
    return questions[0]._replace(answers=[ReadingAnswer(label, {"spellings": meant}), *questions[0].answers])


def misspellings(name: str, meant: Sequence[str], times: int = 1) -> list[ReadingAnswer]:
    ignore = ReadingAnswer(f"Ignore {name} in the lists", {"unranked": [name]})
    return [
        *(ReadingAnswer(f"Read {name} as {other}", {"spellings": {name: other}}) for other in meant),
        ignore,
    ]


def _remedies(draft: Draft, side: Side, name: str, meant: Sequence[str], times: int) -> list[ReadingAnswer]:
    *spelt, ignore = misspellings(name, meant)
    if draft.names_in_header:
        # To ignore a column that states a rule would silence the notice that the rule is not applied.
        is_rule = says(RULE, name) or says(ADMISSION, name) or limit_named(name)
        ignore = ReadingAnswer.role("unused" if is_rule else "ignore", name, label=f"{name} is no option")
    # A project is often cancelled by deleting its row. Dropping it from the lists would renumber the choices.
    cancelled = [ReadingAnswer(f"Count {name} as cancelled", {"cancelled": [name]})] * (side == "left")
    return (
        [*spelt, *cancelled, ignore]
        if spelt or (draft.named_once and not draft.names_in_header)
        else [ignore, *cancelled]
    )


def _as_a_whole(
    questions: list[ReadingQuestion], draft: Draft, side: Side, unknown: Ints
) -> list[ReadingQuestion]:
    """If they are all of one row, that may be no person. If they are most entries, no answer would help."""
    rows, total = np.unique(draft.entries.row[unknown]).tolist(), len(draft.entries.owner)
    is_whole_row = len(rows) == 1 and np.count_nonzero(draft.entries.row == rows[0]) == len(unknown) > 1
    if draft.typed is not None and not draft.named_once and is_whole_row:
        skip = ReadingAnswer.for_side(f"Row {rows[0]} is no person", side, skip_rows=rows[0])
        if any("spellings" in x.answers[0].options for x in questions):  # then it is likelier a poor typist
            return [x._replace(answers=[*x.answers, skip]) for x in questions]
        # Numbers in it count the columns, as a second header does.
        return [
            x._replace(answers=[skip, *list(x.answers) * (not x.doubt.values["name"].isdecimal())])
            for x in questions
        ]
    if len(unknown) == total and not any("spellings" in x.answers[0].options for x in questions):
        return [x._replace(answers=[]) for x in questions]
    return questions
