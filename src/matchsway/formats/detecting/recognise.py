"""Picks one reading of each side: the two that agree on the names. It never picks between equals."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from matchsway.formats.asking import ReadingAnswer, refusal
from matchsway.formats.detecting.candidates import Candidate, Decision, Readings
from matchsway.formats.detecting.names import with_whole_names
from matchsway.formats.detecting.numbers import with_numbers
from matchsway.formats.layouts.ordering import put_in_order
from matchsway.formats.layouts.sides import known_among, lists_in, source_of
from matchsway.formats.reading import Reading
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.numbers import number
from matchsway.formats.words.vocabulary import LABEL, SOMEONE_ELSE, is_childs_name, role, says
from matchsway.market.messages import Message
from matchsway.market.names import SIDES, Side, opposite
from matchsway.support.errors import InputError

Pair = tuple[Candidate, Candidate]
_LAYOUTS = {
    "choices": "Each row lists choices, best first",
    "long": "Each row is one pair, with a rank or score",
    "table": "A table of ranks or scores",
    "grid": "A form's grid",
    "names": "Only names, with no lists",
}
_SLIP = 0.7  # how much of the fit a misspelt name can cost in a small market


class Agreement(NamedTuple):
    """Of a sample of one side's entries with the other side's names."""

    share: float = 0  # that is known
    repeats: int = 0
    entries: int = 0
    misspelt: bool = False  # the few unknown names are each close to a known one


class Recognition:
    """`seated` are names in a capacity file, and so of right agents."""

    def __init__(self, left: Readings, right: Readings, seated: Sequence[str], reading: Reading) -> None:
        self._sources = {"left": left.source, "right": right.source}
        self._seated, self._reading = set(seated), reading
        self._directories: dict[tuple[str, ...], Directory] = {}
        self._known: dict[int, Directory] = {}
        self._tried: dict[tuple[int, int, bool], Agreement] = {}
        self._sides = left.usual, right.usual
        self._pairs = self._best(product(*self._sides))
        if not (self._pairs and self._fits_but_for_spelling(self._pairs[0])):
            self._sides = left.usual + left.unusual(), right.usual + right.unusual()
            self._widen()
        if not self._pairs:
            failure = (right if any(c.ranks for c in self._sides[0]) else left).failure or left.failure
            raise refusal([failure or Message("no-lists", options="")])

    @property
    def fit(self) -> float:
        """2 if each side knows every name in a sample of the other's lists."""
        return self._fit(self._pairs[0]) if self._pairs else -1

    @property
    def share(self) -> float:
        """Of a sample of the left side's lists, that the right side knows."""
        return self._agreement(*self.chosen).share if self.chosen[0].ranks else 0

    @property
    def chosen(self) -> Pair:
        return self._pairs[0]

    def _widen(self) -> None:
        # That a side has no lists is the last resort: they may only be hard to read.
        has_lists = self.fit > 0 and all(one.share for one in self._agreements(self._pairs[0]))
        pairs = list(product(*self._sides))
        for ranks in [(True, True)] if has_lists else [(True, True), (True, False), (False, True)]:
            best = self._best((a, b) for a, b in pairs if (a.ranks, b.ranks) == ranks)
            if best and self._fit(best[0]) > max(self.fit, 1 if self._pairs else -2):
                self._pairs = best

    def _directory(self, candidate: Candidate) -> Directory:
        if id(candidate) not in self._known:
            if (names := tuple(candidate.agents)) not in self._directories:
                self._directories[names] = known_among(names, self._reading)
            self._known[id(candidate)] = self._directories[names]
        return self._known[id(candidate)]

    def _agreement(self, mine: Candidate, theirs: Candidate) -> Agreement:
        if not mine.ranks:
            return self._agreement(theirs, mine) if theirs.ranks else Agreement()
        known = self._directory(theirs)
        if (key := (id(mine), id(known), theirs.ranks)) not in self._tried:
            # Nobody lists the agents of a side that ranks alone, so only this tells them from its choices.
            names = [] if theirs.ranks else [name for name in mine.agents[:20] if number(name) is None]
            confused = 2 * sum(name in known for name in names) > len(names)
            self._tried[key] = Agreement() if confused else _agreement(mine, known, self._reading.trial())
        return self._tried[key]

    def _agreements(self, pair: Pair) -> list[Agreement]:
        return [self._agreement(*pair), self._agreement(*pair[::-1])]

    def _fit(self, pair: Pair) -> float:
        fit = round(sum(one.share for one in self._agreements(pair)), 9)
        return fit if min(pair[0].evidence, pair[1].evidence) >= 0 or fit > 1.9 else -1

    def _size(self, pair: Pair) -> int:
        return sum(one.entries for one in self._agreements(pair))

    def _fits_but_for_spelling(self, pair: Pair) -> bool:
        return self._fit(pair) > 0 and all(one.share == 1 or one.misspelt for one in self._agreements(pair))

    def _has_slip(self, pair: Pair) -> bool:
        return self._fit(pair) < 2 and self._fits_but_for_spelling(pair)

    def _best(self, pairs: Iterable[Pair]) -> list[Pair]:
        fits, lead = [], -1.0
        for pair in pairs:
            # Most pairs fit so badly one way that the other way need not be tried.
            if self._agreement(*pair).share + 1 + 1e-6 >= lead - _SLIP:
                fits.append((self._fit(pair), pair))
                lead = max(lead, fits[-1][0])
        # A reading that leaves most of the file aside can fit better than the true one with a slip in it.
        most = max((self._size(pair) for fit, pair in fits if fit == lead), default=0) * (lead == 2)
        near = [pair for _, pair in fits if self._size(pair) > 1.25 * most and self._has_slip(pair)]
        best = self._by_merit(near or [pair for fit, pair in fits if fit == lead])
        # With a further column, fit alone would turn two tables the wrong way round.
        tables = {(a.column, b.column) for a, b in best if a.layout == b.layout == "table"}
        turned = (
            (a, b)
            for fit, (a, b) in fits
            if fit > max(1, lead - _SLIP)
            and a.layout == b.layout == "table"
            and (a.column, b.column) in tables
        )
        return self._by_merit(best + [pair for pair in turned if pair not in best])

    def _by_merit(self, pairs: list[Pair]) -> list[Pair]:
        merits = [(*self._merit(pair), self._fit(pair)) for pair in pairs]
        best = max(merits, default=None)
        return [pair for pair, merit in zip(pairs, merits, strict=True) if merit == best]

    def _merit(self, pair: Pair) -> tuple[int, ...]:
        a, b = pair
        # Counting 1, 2, 3 tells which way round a table is, but not a table from a list of numbered agents.
        ranked = [{c.layout for c in side if c.ranked} for side in self._sides]
        return (
            a.evidence + b.evidence,
            sum(name in self._directory(b) for name in self._seated),
            -sum(one.repeats for one in self._agreements(pair)),
            (a.ranked or a.layout not in ranked[0]) + (b.ranked or b.layout not in ranked[1]),
            0 if a.ranks == b.ranks else _like_names(a if a.ranks else b),
            _fits_label(a, "left") + _fits_label(b, "right"),
            a.upright,
            b.upright
            or (b.layout != "choices" and b.ranks and (a.label == b.label or not (a.label and b.label))),
        )

    def _fits_turned(self, a: Candidate, b: Candidate) -> bool:
        """Whether only the order of the files says whose opinions each holds."""
        if a.layout == b.layout == "table":
            return not (a.ranked and b.ranked)
        return {a.layout, b.layout} <= {"long", "table"} and any(
            (c.layout, d.layout) == (a.layout, b.layout)
            and c.upright != a.upright
            and self._fit((c, d)) == self.fit
            and self._merit((c, d))[:-2] == self._merit((a, b))[:-2]
            for c, d in product(*self._sides)
        )

    @cached_property
    def decisions(self) -> tuple[Decision, Decision]:
        """Any rival that would read the files otherwise becomes a question."""
        (a, b), *rivals = self._pairs
        reading = self._reading
        left, right = a.decided(self._directory(b), reading), b.decided(self._directory(a), reading)
        left, right = (
            x if other.ranks else with_whole_names(x, reading) for x, other in ((left, b), (right, a))
        )
        if a.ranks != b.ranks:
            rivals = [pair for pair in rivals if (pair[0].layout, pair[1].layout) != (a.layout, b.layout)]
        for pair in rivals if self.fit > 1.5 else ():  # if none fits, the unknown names are reported
            for side, chosen, rival, theirs, other in zip(
                SIDES, (a, b), pair, (b, a), pair[::-1], strict=True
            ):
                if rival is not chosen and not self._same(side, (chosen, theirs), (rival, other)):
                    code, answers, values = _question(chosen, rival, side)
                    reading.ask(code, self._sources[side], answers, **values)
                    return left, right
        if self._fits_turned(a, b):
            reading.note(
                "either-way-round",
                first=self._sources["left"],
                lefts=[*a.agents],
                second=self._sources["right"],
                rights=[*b.agents],
            )
        return left, right

    def _same(self, side: Side, *pairs: Pair) -> bool:
        with suppress(InputError):
            one, other = (
                _content(mine, side, self._directory(theirs), self._reading.trial()) for mine, theirs in pairs
            )
            return one is not None and one == other
        return False


def _like_names(candidate: Candidate) -> int:
    """Where nobody lists a side's agents, only the look of a column can show that it names them."""
    label, first = candidate.label.lower(), candidate.agents[0]
    looks = 8 * says(LABEL, label) + 4 * (number(first) is None) + 2 * ("@" not in first)
    return looks - says(SOMEONE_ELSE, label) + is_childs_name(label)


def _agreement(candidate: Candidate, known: Directory, reading: Reading) -> Agreement:
    try:
        names, owner, *_ = candidate.tried(known)
    except InputError:
        return Agreement()
    repeats = len(owner) - len(set(zip(owner.tolist(), names.code.tolist(), strict=True)))
    unknown = names.at(~names.each(lambda text: text in known or reading.is_unranked(text))).compact()
    share = 1 - len(unknown.code) / len(owner) if len(owner) else 0
    few = 0.5 <= share < 1 and len(unknown.texts) <= 5
    misspelt = few and all(number(text) is None and known.resembles(text, 0.7) for text in unknown.texts)
    return Agreement(share, repeats, len(owner), misspelt)


def _fits_label(candidate: Candidate, side: Side) -> bool:
    """A table's corner speaks of its rows, and the header in long rows of the column under it."""
    across = candidate.layout == "table" and not candidate.upright
    return role(candidate.label) == (opposite(side) if across else side)


def _content(candidate: Candidate, side: Side, known: Directory, reading: Reading) -> object:
    """The lists that a candidate would come to."""
    if candidate.source is None:
        return None
    reading = reading.by(side, candidate.decided(known, reading).part)
    draft = lists_in(source_of(candidate.source, side, reading), side, reading).read(known, reading)
    put_in_order(draft, side, with_numbers(draft, side, reading))
    names, owner, tier, _, _ = draft.entries
    strictly = np.diff(tier) * (np.diff(owner) == 0) > 0
    return [head.name[0] for head in draft.heads], names.listed(), owner.tolist(), strictly.tolist()


def _question(
    one: Candidate, other: Candidate, side: Side
) -> tuple[str, list[ReadingAnswer], dict[str, object]]:
    both = one, other
    if one.layout != other.layout:
        return (
            "two-layouts",
            [ReadingAnswer.for_side(_LAYOUTS[c.layout], side, layout=c.layout) for c in both],
            {},
        )
    if one.upright != other.upright and one.layout in ("long", "table"):
        whose = {side: "Each row is one's own list", opposite(side): "Each row is one of those listed"}
        return "whose-rows", [ReadingAnswer.for_side(whose[x], side, rows=x) for x in SIDES], {}
    if one.column != other.column:
        answers = [ReadingAnswer.for_side(c.column, side, name_column=c.column) for c in both]
        if "," in one.column + other.column:
            answers = [ReadingAnswer.role("name", f"{side}:{c.column}", label=c.column) for c in both]
        return "two-name-columns", answers, {"headers": [c.column for c in both]}
    answers = [ReadingAnswer.role("ranking", c.question, label=c.question) for c in both if c.question]
    return "several-sets", answers, {}
