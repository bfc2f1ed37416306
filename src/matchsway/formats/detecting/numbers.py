"""Whether the numbers in a side's lists are ranks or scores."""

from __future__ import annotations

import os

import numpy as np

from matchsway.formats.containers.coded import Coded
from matchsway.formats.layouts.draft import Draft, Valued
from matchsway.formats.layouts.ordering import (
    Counting,
    filler_in,
    kinds_of_numbers,
    not_ranked,
    numbers_in,
    without_blanks,
)
from matchsway.formats.reading import Reading
from matchsway.formats.words.legends import legend_in
from matchsway.formats.words.marks import Marks
from matchsway.formats.words.vocabulary import LABEL, RANK, SCORE, ordinal, says
from matchsway.market.names import Side

_BEST = {"ranks": "lowest", "scores": "highest"}


def with_numbers(draft: Draft, side: Side, reading: Reading) -> Reading:
    """If they could be either, the schema is left open, and reading asks."""
    if draft.valued is None or reading.schema.part(side).numbers:
        return reading
    marks = Marks(draft.valued.cells.compact().texts, reading)
    if marks.unknown or marks.scores or not marks.has_numbers:
        return reading
    valued, hint = without_blanks(draft.valued, marks, reading.trial()), _hint(draft, draft.valued.hint)
    valued, legend = _list_for_each_period(valued, draft), legend_in(hint)
    kind = legend.kind if legend else None
    may_be_ranks = kind == "ranks" or not (kind or (says(SCORE, hint) and not says(RANK, hint)))
    if may_be_ranks and (filler := filler_in(valued)) and (filler.is_plain or not filler.is_rare):
        valued = valued.at(~filler.cells)
        if not filler.is_plain:
            answers = [not_ranked([filler.text]), *kinds_of_numbers(None)]
            reading.ask("stands-out", filler.where, answers, text=filler.text)
    is_plain = kind and not says(SCORE if kind == "ranks" else RANK, hint)  # no other word is against it
    kind = kind or _by_values(valued, hint, reading)
    if kind and legend and legend.highest and not is_plain:
        reading.note("by-legend", draft.source, hint=hint, best=_BEST[kind])
    return reading.deciding(side, numbers=kind)


def _list_for_each_period(valued: Valued, draft: Draft) -> Valued:
    """Ranks count from 1 in each."""
    if not draft.periods:
        return valued
    entries = valued.entries
    lists = zip(entries.owner.tolist(), map(draft.periods.__getitem__, entries.column.tolist()), strict=True)
    return valued._replace(entries=entries._replace(owner=Coded.of(map(str, lists)).code))


def _hint(draft: Draft, words: str) -> str:
    """A title or a file name that speaks of scores is too loose to decide, but enough to make us ask."""
    around = (
        [os.path.basename(draft.source), *(text for text, _, _ in draft.titles)] if draft.named_once else []
    )
    if not says(RANK, words) and not says(SCORE, words) and any(says(SCORE, text) for text in around):
        return "rank or score"
    return words


def _by_values(valued: Valued, hint: str, reading: Reading) -> str | None:
    everything = numbers_in(valued.cells)
    texts = valued.cells.compact().texts
    if any(ordinal(text) is not None for text in texts if not text[-1].isdigit() or not text[0].isdigit()):
        return "ranks"
    of_ranks, of_scores = says(RANK, hint), says(SCORE, hint)
    if of_scores and not of_ranks:
        return "scores"
    values = everything[everything != 0]
    if of_ranks and not of_scores and ((2 * values % 1 == 0) & (values >= 1)).all():
        return "ranks"
    lists = Counting(valued, everything)
    values, lengths, levels, counts_up = lists.values, lists.lengths, lists.levels, lists.up
    if not (levels > 1).any():  # nobody prefers anyone, so it makes no difference yet
        return None

    if counts_up.all() and len(values) == len(everything) and not of_scores:
        return _judged("ranks", valued, hint, reading)
    # Tied ranks are sometimes averaged, as in 1.5, 1.5, 3.
    averaged = values.min() >= 1 and (np.bincount(lists.owner, values) == lengths * (lengths + 1) / 2).all()
    options = len(valued.entries.names.compact().texts)
    beyond_ranks = values.min() < 0 or values.max() > max(2 * options, 5)
    tied_beyond = values.max() > options + 1 and not lists.opens.all()
    fractional = not averaged and (values % 1 != 0).any()
    if (
        (fractional or beyond_ranks or tied_beyond)
        and 2 * counts_up[levels > 1].sum() < (levels > 1).sum()
        and (of_scores or not of_ranks)
    ):
        return _judged("scores", valued, hint, reading)
    return None


def _judged(kind: str, valued: Valued, hint: str, reading: Reading) -> str:
    if hint and not any(says(words, hint) for words in (RANK, SCORE, LABEL)):
        reading.note("numbers-by-look", valued.where(0, 0), hint=hint, kind=kind, best=_BEST[kind])
    return kind
