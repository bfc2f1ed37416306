"""From ranks or scores to lists."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from matchsway.formats.asking import ReadingAnswer, fault, unsettled
from matchsway.formats.containers.coded import Coded
from matchsway.formats.layouts.draft import Draft, Entries, Valued
from matchsway.formats.reading import Reading
from matchsway.formats.words.legends import legend_in
from matchsway.formats.words.marks import MOST_WORDS, Marks
from matchsway.formats.words.numbers import GROUPED, is_blank, number
from matchsway.formats.words.vocabulary import VETO, says
from matchsway.market.messages import Message
from matchsway.market.names import Side
from matchsway.support.integers import Flags, Ints, stable_order
from matchsway.support.wording import listing

Floats = NDArray[np.float64]
_KINDS = {"ranks": "Ranks: 1 is best", "scores": "Scores: the highest is best"}


def put_in_order(draft: Draft, side: Side, reading: Reading) -> None:
    """Adds the `valued` entries to the lists."""
    if draft.valued is None:
        return
    kinds, entries, scale = _ordered(draft.valued, side, reading)
    draft.scale = () if len(draft.entries.owner) else scale
    draft.entries, draft.valued = draft.entries.joined(entries) if len(draft.entries.owner) else entries, None

    @cache
    def said(text: str) -> str:
        if isinstance(text, Message) and "kinds" in text.values:
            return Message(text.code, kinds=kinds, kind=kinds[:-1])
        return text

    draft.layout, draft.used = (
        said(draft.layout),
        [used._replace(said=said(used.said)) for used in draft.used],
    )


def pending(code: str) -> Message:
    """For a layout or a column, until it is known what the values are."""
    return Message(code, kinds="values", kind="value")


def _ordered(valued: Valued, side: Side, reading: Reading) -> tuple[str, Entries, list[str]]:
    """Whether the values are "ranks", "scores" or "ticks"; the lists; and any scale, as in `Draft`."""
    reading.heed("numbers")
    marks, kind = Marks(valued.cells.compact().texts, reading), reading.schema.part(side).numbers
    if marks.unknown or (marks.scores and marks.has_numbers):
        _ask_about_words(valued, marks, reading)
        return "ranks", _as_they_stand(valued), []
    everything, valued = valued, without_blanks(valued, marks, reading)
    if marks.scores:
        return "ticks", *_by_ticks(valued, marks, reading)
    check_separators(valued.cells, valued.place)
    if kind is None and (Counting(valued, numbers_in(valued.cells)).levels > 1).any():
        answers = kinds_of_numbers(side if side == "right" or reading.schema.right.numbers else None)
        reading.ask("ranks-or-scores", valued.where(0, 0), answers)
        return "ranks", _as_they_stand(everything), []
    if kind == "ranks" and (filler := filler_in(valued)) and filler.is_plain:
        reading.repair("filler", filler.where, int(filler.cells.sum()), text=filler.text)
        valued = valued.at(~filler.cells)
    kind, values = kind or "scores", numbers_in(valued.cells)
    _check_zeros_and_negatives(valued, values, kind, reading)
    kept = np.flatnonzero((values != 0) | reading.schema.accept_zero)
    levels = _levels(valued.cells.at(kept))
    if kind == "scores":
        levels = levels.max(initial=0) - levels
    order, tier = _sorted(valued.entries.owner[kept], levels)
    scale = _scale(valued.cells.at(kept), levels) if kind == "scores" else []
    return kind, valued.entries.at(kept[order])._replace(tier=tier), scale


def _scale(cells: Coded, levels: Ints) -> list[str]:
    """For each level, the text of some cell that has it."""
    codes = np.zeros(levels.max(initial=-1) + 1, dtype=np.int64)
    codes[levels] = cells.code
    return [cells.texts[code] for code in codes.tolist()]


def _as_they_stand(valued: Valued) -> Entries:
    """While a question is open, so that the names can be checked too."""
    return valued.entries.at(np.argsort(valued.entries.owner, kind="stable"))


def kinds_of_numbers(side: Side | None) -> list[ReadingAnswer]:
    """For one side, or for both."""
    return [
        ReadingAnswer(label, {"numbers": kind})
        if side is None
        else ReadingAnswer.for_side(label, side, numbers=kind)
        for kind, label in _KINDS.items()
    ]


def _by_ticks(valued: Valued, marks: Marks, reading: Reading) -> tuple[Entries, list[str]]:
    if says(VETO, valued.hint) and not reading.schema.ticks:
        accept = ReadingAnswer("They accept what they ticked", {"ticks": list(marks.scores)})
        reading.ask("ticks-may-refuse", valued.where(0, 0), [accept], hint=valued.hint)
    scores = valued.cells.each(marks.scores.__getitem__, np.int64)
    levels = np.unique(-scores, return_inverse=True)[1]
    order, tier = _sorted(valued.entries.owner, levels)
    return valued.entries.at(order)._replace(tier=tier), _scale(valued.cells, levels)


def _check_zeros_and_negatives(valued: Valued, values: Floats, kind: str, reading: Reading) -> None:
    """0 means not acceptable, unless it may be where the ranks start."""
    owner = valued.entries.owner
    zeros = np.bincount(owner, values == 0)[np.bincount(owner) > 0]
    if kind == "ranks" and len(owner) and not reading.schema.accept_zero and (zeros == 1).all():
        answers = [ReadingAnswer("0 is the best", {"accept_zero": True}), not_ranked(["0"])]
        raise unsettled("rank-zero", valued.where(0, 0), answers)
    if (values < 0).any() and not (kind == "scores" and reading.schema.accept_zero):
        answers = [not_ranked(valued.cells.at(values < 0).compact().texts[:20])]
        if kind == "scores":
            answers.append(ReadingAnswer("0 and below are acceptable", {"accept_zero": True}))
        raise unsettled("negative", valued.place(np.argmax(values < 0)), answers, kind=kind[:-1])


def _levels(cells: Coded) -> Ints:
    """Per cell: the rank of its number among all, from 0."""
    texts, code = cells.compact()
    levels: Ints = np.unique([number(text) or 0 for text in texts], return_inverse=True)[1][code]
    return levels


def _sorted(owner: Ints, levels: Ints) -> tuple[Ints, Ints]:
    """The order by list and then by level, and in that order a key that is equal only within a tie."""
    key = owner.astype(np.int64) * (int(levels.max(initial=0)) + 1) + levels
    order = stable_order(key)
    return order, key[order]


def numbers_in(cells: Coded) -> Floats:
    """NaN for a cell that is no number."""
    return cells.each(lambda text: np.nan if (value := number(text)) is None else value, np.float64)


def not_ranked(words: list[str]) -> ReadingAnswer:
    return ReadingAnswer(f"{listing(words)}: not ranked", {"unranked": words})


def _ask_about_words(valued: Valued, marks: Marks, reading: Reading) -> None:
    strays = marks.unknown or [text for text in valued.cells.compact().texts if text in marks.scores]
    where, verb = valued.place(np.argmax(valued.cells.each(strays[0].__eq__))), "are" if strays[1:] else "is"
    if not marks.unknown or len(strays) > MOST_WORDS:
        raise fault("no-rank-or-score", where, words=strays, verb=verb)
    reading.ask("no-rank-or-score", where, marks.answers(), words=strays, verb=verb)


def without_blanks(valued: Valued, marks: Marks, reading: Reading) -> Valued:
    if not (marks.refusals or marks.unranked or any(map(is_blank, valued.cells.compact().texts))):
        return valued
    meant = {*marks.unranked, *marks.scores}
    placeholders = valued.cells.each(lambda text: is_blank(text) and text not in meant)
    refusals = valued.cells.each(marks.refusals.__contains__)
    for cells, code in ((placeholders & valued.cells.each(bool), "placeholder"), (refusals, "refusing-word")):
        if cells.any():
            reading.repair(code, valued.place(np.argmax(cells)), int(cells.sum()))
    gone = placeholders | refusals | valued.cells.each(marks.unranked.__contains__)
    return valued.at(~gone) if gone.any() else valued


class Filler(NamedTuple):
    """One number that no rank could be, in lists that otherwise count 1, 2, 3."""

    text: str
    where: str
    cells: Flags
    is_plain: bool  # it can only mean "not ranked"
    is_rare: bool  # it may be a slip


def filler_in(valued: Valued) -> Filler | None:
    values, legend = numbers_in(valued.cells), legend_in(valued.hint)
    options = len(valued.entries.names.compact().texts)
    odd = (values < 0) | (values > max(options + 1, legend.highest if legend else 0))
    if not odd.any() or odd.all() or (values[odd] != values[odd][0]).any():
        return None
    text, counts_up = valued.cells.text(np.argmax(odd)), Counting(valued.at(~odd), values[~odd]).up
    if 2 * counts_up.sum() <= len(counts_up):
        return None
    is_plain = re.fullmatch(r"-.*|9{2,}(\.0*)?", text) or np.bincount(valued.entries.owner[odd]).max() > 1
    return Filler(text, valued.place(np.argmax(odd)), odd, bool(is_plain), 2 * odd.sum() < len(counts_up))


class Counting:
    """The values other than 0, list by list and lowest first."""

    def __init__(self, valued: Valued, values: Floats) -> None:
        kept = values != 0
        order, tier = _sorted(valued.entries.owner[kept], _levels(valued.cells.at(kept)))
        self.owner = np.unique(valued.entries.owner[kept][order], return_inverse=True)[1]
        self.values, self.opens = values[kept][order], np.diff(tier, prepend=-1) != 0
        self.lengths = np.bincount(self.owner)
        self.levels = np.bincount(self.owner, self.opens)
        position = np.arange(len(order)) - (np.cumsum(self.lengths) - self.lengths)[self.owner] + 1
        self.up = np.bincount(self.owner, self.opens & (self.values != position)) == 0  # 1, 2, 3 or 1, 1, 3


def check_separators(cells: Coded, place: Callable[[np.intp], str]) -> None:
    """Beside 950, the cell 1,200 comes first or last depending on what its comma means."""
    doubtful: dict[str, str] = {}
    decimal, largest = set(), 0.0
    for text in cells.compact().texts:
        grouped = GROUPED.fullmatch(text) if len(text) > 4 else None
        value = number(text) or 0
        if grouped and abs(value) < 1000:
            doubtful.setdefault(grouped[1], text)
        else:
            largest = max(largest, value)
            decimal.add("," if text.rfind(",") > text.rfind(".") else "." if "." in text else "")
    for mark, text in doubtful.items():
        if mark not in decimal and largest > (number(text) or 0):
            raise fault("separator-unclear", place(np.argmax(cells.each(text.__eq__))), text=text)
