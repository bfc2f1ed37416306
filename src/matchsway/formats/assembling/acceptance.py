"""Which pairs are acceptable: those that both sides accept and neither vetoes. What is dropped is told."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from matchsway.formats import limits
from matchsway.formats.layouts.draft import Draft
from matchsway.formats.reading import Reading
from matchsway.market.names import SIDES, Name, Side, opposite
from matchsway.market.origin import Origin
from matchsway.market.rankings import Numbered
from matchsway.support.integers import Ints
from matchsway.support.wording import quoted


class Acceptance:
    def __init__(
        self,
        drafts: Mapping[Side, Draft],
        agents: Mapping[Side, Mapping[Name, int]],
        cancelled: Sequence[Name],
        reading: Reading,
    ) -> None:
        self.drafts, self.agents, self._cancelled, self.reading = drafts, agents, cancelled, reading
        self.unreturned = Origin().unreturned
        self.named: dict[Name, int] = {}  # as in `Origin`

    def lists(
        self, listed: dict[Side, tuple[Numbered, Ints]], vetoes: dict[Side, Ints]
    ) -> dict[Side, Numbered]:
        """`listed` has each side's entries, and where each is in its draft."""
        return self._mutual(
            {side: self._allowed(side, *listed[side], vetoes[side]) for side in SIDES}, vetoes
        )

    def _allowed(self, side: Side, entries: Numbered, at: Ints, vetoes: Ints) -> tuple[Numbered, Ints]:
        vetoed = np.isin(entries.pairs(side == "right"), vetoes)
        for entry in at[vetoed][:1]:
            where = self.drafts[side].entry_place(entry)
            self.reading.repair("vetoed-choice", where, int(vetoed.sum()))
        return entries.at(~vetoed), at[~vetoed]

    def _mutual(
        self, listed: dict[Side, tuple[Numbered, Ints]], vetoes: dict[Side, Ints]
    ) -> dict[Side, Numbered]:
        """The pairs that both accept. A side that accepts everyone is given only those, tied at the end."""
        pairs = {side: entries.pairs(side == "right") for side, (entries, _) in listed.items()}
        choosy = [
            side for side in SIDES if self.drafts[side].ranks and not self.reading.schema.part(side).unlisted
        ]
        accepted = self._accepted([pairs[side] for side in choosy])
        accepted = accepted[~np.isin(accepted, np.concatenate(list(vetoes.values())))]
        if self._cancelled:  # it has no list to be on, but must stay among the choices that people made
            closed = [b for b, name in enumerate(self.agents["right"]) if name in self._cancelled]
            accepted = np.union1d(accepted, pairs["left"][np.isin(listed["left"][0].partner, closed)])
        result = {}
        for side, (entries, at) in listed.items():
            result[side], fills = entries, side not in choosy or bool(self._cancelled)
            if fills or len(accepted) < len(at):
                kept = np.isin(pairs[side], accepted, assume_unique=True)
                result[side] = entries.at(kept)
                if not kept.all():
                    self._report_one_sided(side, entries.at(~kept), at[~kept], len(kept))
            if side == "left" and side not in choosy:
                counts = np.bincount(result[side].owner, minlength=len(self.agents[side])).tolist()
                self.named = dict(zip(self.agents[side], counts, strict=True))
            if fills:
                rest = accepted[~np.isin(accepted, pairs[side], assume_unique=True)]
                result[side] = result[side].followed_by(rest, side == "right")
        return result

    def _accepted(self, choosy: list[Ints]) -> Ints:
        """Given the pairs of each side that accepts only whom it lists."""
        if choosy:
            return np.intersect1d(choosy[0], choosy[1], assume_unique=True) if len(choosy) == 2 else choosy[0]
        n_left, n_right = map(len, self.agents.values())
        limits.within(
            n_left * n_right, limits.PAIRS, "--unlisted last for both sides", "list entries on one side"
        )
        return (np.arange(n_left)[:, None] << 32 | np.arange(n_right)).ravel()

    def _report_one_sided(self, side: Side, dropped: Numbered, at: Ints, total: int) -> None:
        name = list(self.agents[side])[dropped.owner[0]]
        other = list(self.agents[opposite(side)])[dropped.partner[0]]
        where = f"{self.drafts[side].entry_place(at[0])}, where {quoted(name)} lists {quoted(other)}"
        self.reading.repair("one-sided", where, len(at))
        if side == "left":
            self.unreturned = np.array([dropped.owner, dropped.partner + len(self.agents[side])], np.int32)
        # It is usual for the right side to rank everyone, most of whom did not apply.
        if side == "left" and 2 * len(at) > total:
            self.reading.note("most-dropped", dropped=len(at), total=total)
