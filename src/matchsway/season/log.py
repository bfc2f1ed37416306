"""What was done, when and why, whom it moved, and who was told."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from matchsway.analysis.revision.causes import Change
from matchsway.formats.writing.sheets import Sheet
from matchsway.market.names import Name
from matchsway.support.wording import inert_sentence, isolated, listing


class Entry(NamedTuple):
    """One step. Its names are spelt as they were then."""

    time: str  # ISO 8601, with the offset
    title: str
    reason: str  # the organiser's
    effect: str
    changes: tuple[Change, ...] = ()
    told: tuple[Name, ...] = ()
    publishes: bool = False  # then everyone was told

    @property
    def when(self) -> str:
        return f"{datetime.fromisoformat(self.time):%Y-%m-%d %H:%M}"

    def people(self, most: int) -> list[str]:
        """Sentences on whom it moved and who was told. They name only so many."""
        found = [str(change) for change in self.changes[:most]]
        if len(self.changes) > most:
            found.append(f"The workbook's sheet Log has the other {len(self.changes) - most:,}.")
        if self.told and not self.publishes:
            found.append(f"Told: {listing([*map(isolated, self.told)], most)}.")
        return found

    def to_dict(self) -> dict[str, Any]:
        return {**self._asdict(), "changes": [change._asdict() for change in self.changes]}


def now() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")


def log_sheet(log: Sequence[Entry]) -> Sheet:
    """A row for each step, and below it one for each person whom it concerned."""

    def rows(entry: Entry) -> Iterator[list[object]]:
        step = [entry.when, entry.title]
        yield [*step, entry.reason, entry.effect, "", "", "", ""]
        for left, before, after, _, _, cause, _ in entry.changes:
            yield [*step, "", "", left, *("" if b is None else b for b in (before, after)), cause]
        for left in () if entry.publishes else entry.told:
            yield [*step, "", "Told", left, "", "", ""]

    cells = [[inert_sentence(cell, "{}") for cell in row] for entry in log for row in rows(entry)]
    return Sheet("Log", ["When", "Step", "Reason", "Effect", "Name", "Before", "Now", "Cause"], cells)
