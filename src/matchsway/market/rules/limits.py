"""All the limits of a market's rules as one table, which checks an assignment, or a change to one.

An *assignment* is an array of pairs. The first rows are the capacities of the holders, so a holder's number
is also that of the row which counts its load. The last row has no limits, and NONE, as an index, stands for
it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from matchsway.market.lists import Lists
from matchsway.market.rules.capacities import Capacities
from matchsway.market.rules.rule import NO_LIMIT, Bound, Gate, Limit, LimitRows, Rule, Term
from matchsway.market.rules.supervisors import Supervisors
from matchsway.support.integers import NONE, Flags, Ints, starts

_AT_ONCE = 1 << 22  # cells, when the rows that moves touch are compared with each other


class Moves(NamedTuple):
    """Per move: a pair that is made, and two that are given up. Each may be NONE."""

    joins: Ints
    leaves: Ints
    puts_out: Ints


class Limits:
    def __init__(
        self,
        lists: Lists,
        supervisors: Supervisors,
        others: Sequence[Rule] = (),
        rows_of: Callable[[Rule], LimitRows] | None = None,
    ) -> None:
        """`rows_of` is for `others` that were stated of other lists."""
        self.lists, self.supervisors = lists, supervisors
        self.rules: list[Rule] = [Capacities.of(lists), supervisors, *others]
        self.n_holders = lists.n_agents + len(supervisors.holder)
        parts = [rule.rows(lists) for rule in self.rules[:2]]
        parts += [rows_of(rule) if rows_of else rule.rows(lists) for rule in others]
        sizes = [len(rows.item) for rows in parts]
        self._first = starts(sizes)  # of each rule's rows
        self.item, self.holder, self.least, self.most, gate = (
            np.concatenate([*(rows[column] for rows in parts), [last]])
            for column, last in enumerate((NONE, NONE, 0, NO_LIMIT, Gate.ALWAYS))
        )
        # Per row: the row that must count somebody for its least to bind, or NONE.
        self.gate = np.where(gate == Gate.GROUP, self.holder, NONE)
        self.gate[gate == Gate.ITSELF] = np.flatnonzero(gate == Gate.ITSELF)
        self.counts_all: Flags = np.repeat([*(rows.counted is None for rows in parts), True], [*sizes, 1])
        some = [
            (x.counted[0] + at, x.counted[1]) for x, at in zip(parts, self._first, strict=False) if x.counted
        ]
        self._rows, self._pairs = (np.concatenate([np.arange(0), *(x[i] for x in some)]) for i in (0, 1))

    def __len__(self) -> int:
        return len(self.item)

    def rule_of(self, row: int) -> Rule:
        return self.rules[int(np.searchsorted(self._first, row, side="right")) - 1]

    def limit(self, row: int, load: Ints) -> Limit:
        return Limit(*(int(x[row]) for x in (self.item, self.holder, self.least, self.most, load, self.size)))

    # Checking.

    def load(self, pairs: Ints) -> Ints:
        """Per row: how many of these pairs it counts."""
        lists = self.lists
        per_agent = np.bincount(np.append(lists.partner[pairs], lists.owner(pairs)), minlength=lists.n_agents)
        load: Ints = np.append(self.supervisors.totals(per_agent), 0)[self.holder]
        if self.counts_people:
            counted = np.bincount(self._by_pair[pairs].ravel() % len(self), minlength=len(self))
            load = np.where(self.counts_all, load, counted)
        return load

    def short(self, load: Ints) -> Flags:
        """Per row."""
        flags: Flags = (load < self.least) & ((self.gate == NONE) | (load[self.gate] > 0))
        return flags

    def broken(self, load: Ints) -> Flags:
        """Per row."""
        flags: Flags = (load > self.most) | self.short(load)
        return flags

    def touched(self, pairs: Ints) -> tuple[Ints, Ints]:
        """For each pair or NONE: the rows that it can make or break, and 1 for each that counts it.

        The others do not count it, but wait on its place having anybody. Short lines are filled with NONE.
        """
        rows = self._by_place[self._places[pairs]]
        counts = self.counts_all[rows].astype(np.int8)
        if not self.counts_people:
            return rows, counts
        own = self._by_pair[pairs]
        return np.hstack([rows, own]), np.hstack([counts, np.ones(own.shape, np.int8)])

    def barring(self, load: Ints, moves: Moves) -> Ints:
        """For each move: the rows that it would break, in a line that is filled with NONE.

        Those at the place that is joined come first. A limit that is broken already bars only more excess.
        """
        width, short = 3 * self.touched(moves.joins[:0])[0].shape[1], self.short(load)
        found, step = np.empty((len(moves.joins), width), dtype=np.int64), 1 + _AT_ONCE // width**2
        for first in range(0, len(found), step):
            lines = [self.touched(pairs[first : first + step]) for pairs in moves]
            rows = np.hstack([rows for rows, _ in lines])
            change = np.hstack([lines[0][1], -lines[1][1], -lines[2][1]])
            gate = self.gate[rows]
            net, at_gate = (
                np.einsum("mij,mj->mi", x[:, :, None] == rows[:, None], change) for x in (rows, gate)
            )
            after, binds = load[rows] + net, (gate == NONE) | (load[gate] + at_gate > 0)
            too_few = (after < self.least[rows]) & binds & ~short[rows]
            found[first : first + step] = np.where(
                ((net > 0) & (after > self.most[rows])) | too_few, rows, NONE
            )
        return found

    @cached_property
    def _places(self) -> Ints:
        return np.append(self.lists.partner[: self.lists.n_pairs], NONE)

    @cached_property
    def _by_place(self) -> Ints:
        """Per agent, and for NONE: the rows that count everyone there, and those whose gate it is."""
        lists, over = self.lists, self.supervisors.over
        watch = self.counts_all | (self.gate == self.holder)
        rows = np.flatnonzero(watch & (self.holder >= lists.n_left) & (self.holder < lists.n_agents))
        offered = np.flatnonzero(over != NONE)
        return _lines(np.append(self.holder[rows], offered), np.append(rows, over[offered]), lists.n_agents)

    @cached_property
    def _by_pair(self) -> Ints:
        """Per pair, and for NONE: the rows that count it, and not everyone at its place."""
        return _lines(self._pairs, self._rows, self.lists.n_pairs)

    @cached_property
    def alike(self) -> Ints:
        """Per pair: a number that it shares with just the pairs that touch the same rows."""
        places = self._places[:-1]
        if not self.counts_people:
            return places
        lines = np.column_stack([places, self._by_pair[:-1]])
        return np.unique(lines, axis=0, return_inverse=True)[1].ravel()

    # What the quick methods need to know.

    @cached_property
    def size(self) -> Ints:
        """Per row: how many pairs it counts."""
        return self.load(np.arange(self.lists.n_pairs))

    @cached_property
    def counts_people(self) -> bool:
        """Whether some limit counts only some of those at a place."""
        return not self.counts_all.all()

    @cached_property
    def minimum(self) -> Ints:
        """Per holder, and for NONE: the fewest that it can have if it has anybody; 0 if none is stated."""
        must_only_run = (self.least == 1) & (self.gate == NONE) & (self.holder < self.lists.n_agents)
        return self._greatest(self.counts_all & ~must_only_run)

    @cached_property
    def may_be_empty(self) -> Flags:
        """Per holder, and for NONE."""
        flags: Flags = self._greatest(self.gate == NONE) == 0
        return flags

    def _greatest(self, among: Flags) -> Ints:
        rows, least = np.flatnonzero(among & (self.least > 0)), np.zeros(self.n_holders + 1, dtype=np.int64)
        np.maximum.at(least, self.holder[rows], self.least[rows])
        return least

    @cached_property
    def _shut(self) -> Flags:
        """Per row: it counts only some people, and can have none of them."""
        too_few = (self.gate == np.arange(len(self))) & (self.least > self.size)
        flags: Flags = ~self.counts_all & ((self.most <= 0) | too_few)
        return flags

    @cached_property
    def barred(self) -> Ints:
        """Per pair: a row that no allocation with it can keep, whatever the seats are; or NONE."""
        found = np.full(self.lists.n_pairs, NONE)
        if self.counts_people:
            shut = np.flatnonzero(self._shut[self._rows])[::-1]  # so that the first rule is named
            found[self._pairs[shut]] = self._rows[shut]
        return found

    @cached_property
    def bundle(self) -> Ints:
        """Per pair: a row by which it can be had only together with all the other pairs there; or NONE."""
        found = np.full(self.lists.n_pairs, NONE)
        if self.counts_people:
            all_or_none = (self.gate == np.arange(len(self))) & (self.least >= np.maximum(self.size, 2))
            found[self._pairs[all_or_none[self._rows]]] = self._rows[all_or_none[self._rows]]
        return found

    @cached_property
    def has_groups(self) -> bool:
        """Whether some right agent takes several or nobody."""
        return bool((self.minimum[: self.lists.n_agents] > 1).any())

    @cached_property
    def has_minimums(self) -> bool:
        """Whether a holder can have too few."""
        return self.has_groups or not self.may_be_empty.all()

    @cached_property
    def _weighing(self) -> Flags:
        """Per row: it counts only some people, and does more than bar their pairs."""
        asks_for_someone = (self.least > 0) & (self.gate != np.arange(len(self)))
        flags: Flags = ~self.counts_all & (~self._shut | asks_for_someone)
        return flags

    @property
    def weighs_people(self) -> bool:
        """Whether it matters who else is in a group."""
        return self.counts_people and bool(self._weighing.any())

    @cached_property
    def beyond_proposals(self) -> list[str]:
        """The kinds of rule here that deferred acceptance does not keep, for a message."""
        lower = self.counts_all & (self.least > np.where(self.gate == NONE, 0, 1))
        rows = lower | (self.counts_people and self._weighing)
        rules = (self.rule_of(row) for row in np.flatnonzero(rows).tolist())
        return list(dict.fromkeys("minimums" if rule is self.supervisors else rule.kind for rule in rules))

    @property
    def suits_proposals(self) -> bool:
        return not self.has_minimums and not self.weighs_people

    @property
    def suits_flows(self) -> bool:
        """Whether a flow keeps them all."""
        return not self.has_groups and not self.weighs_people

    # For a clash.

    def terms(self) -> list[Term]:
        """Those that could bind. Each upper one comes before any lower one."""
        could: dict[Bound, Flags] = {
            "most": self.most
            < np.maximum(self.size, np.where(self.counts_all, self.minimum[self.holder], 0)),
            "least": self.least > 0,
        }
        could["most"][: self.lists.n_left] = False
        return [
            Term(rule, item, bound, int(getattr(rule, bound)[item]))
            for bound, flags in could.items()
            for rule, first, stop in zip(self.rules, self._first, self._first[1:], strict=False)
            for item in np.unique(self.item[first:stop][flags[first:stop]]).tolist()
        ]

    def pairs_under(self, terms: Sequence[Term]) -> Ints:
        """Those that the limits of these terms count."""
        named = np.zeros(len(self), dtype=np.bool_)
        for rule, first, stop in zip(self.rules, self._first, self._first[1:], strict=False):
            items = [term.item for term in terms if term.rule.key == rule.key]
            named[first:stop] = np.isin(self.item[first:stop], items)
        rows, counts = self.touched(np.arange(self.lists.n_pairs))
        return np.flatnonzero((named[rows] & (counts > 0)).any(axis=1))


def _lines(owners: Ints, values: Ints, n: int) -> Ints:
    """A line of values for each of `n` owners, and an empty one last. They are filled with NONE.

    >>> _lines(np.array([1, 0, 1]), np.array([7, 8, 9]), 2).tolist()
    [[8, -1], [7, 9], [-1, -1]]
    """
    order, lengths = np.argsort(owners, kind="stable"), np.bincount(owners, minlength=n)
    lines = np.full((n + 1, lengths.max(initial=1)), NONE, dtype=np.int32)
    lines[owners[order], np.arange(len(order)) - starts(lengths)[owners[order]]] = values[order]
    return lines
