"""What each step of a season returns: a preview, which holds the next season."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from functools import cached_property
from typing import TYPE_CHECKING, Any

from matchsway.analysis.revision.causes import Change, Effect, totals_of
from matchsway.analysis.revision.telling import totals_in_words
from matchsway.market.names import Name
from matchsway.season import log
from matchsway.season.proposals import Proposal, changes_of, left_out_by, notes_on
from matchsway.season.work import Work
from matchsway.solving.engine.result import FORMAT
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted

if TYPE_CHECKING:
    from matchsway.season.season import Season


class Step:
    """What a step would do. Nothing has changed until you go on from its `season`."""

    def __init__(self, before: Season, proposal: Proposal, reason: str = "") -> None:
        if not isinstance(reason, str):
            raise InputError(f"the reason must be text, not {quoted(reason)}")
        self._proposal, self.title, self.reason = proposal, proposal.title, reason
        self.kind, self.about, self.asks_first = proposal.kind, proposal.about, proposal.asks_first
        self.findings, self.proofs = list(proposal.findings), list(proposal.proofs)
        self.changes: list[Change] = changes_of(proposal, before.work)  # the losses first
        self.left_out = left_out_by(proposal, before.work)  # those who are new, and get no place
        self.notes = notes_on(proposal, before.work, self.left_out)
        self._publishes = bool(proposal.told) and not before.work.published
        self.season = before.with_work(self._logged(before.work))

    @classmethod
    def showing(cls, season: Season, title: str, notes: Sequence[str] = ()) -> Step:
        """Internal: for a season that has just been started or opened."""
        return cls(season, Proposal(title, season.work, "start", notes=notes))

    def _logged(self, before: Work) -> Work:
        if (work := self._proposal.work) is None or self.kind in ("start", "undo"):
            return work or before
        # Against a first look, changes mean nothing.
        changes = self.changes if self.kind != "first choice" and work.begun else []
        effect = " ".join([*self.notes, *[totals_in_words(self.totals)] * bool(changes)])
        entry = log.Entry(
            log.now(),
            self.title,
            self.reason,
            effect,
            tuple(changes),
            tuple(self._proposal.told),
            self._publishes,
        )
        return work.noting(log=(*before.log, entry))

    def applied_to(self, season: Season, reason: str = "") -> Step:
        """Internal: for a preview that has waited, while at most the copies of its season have changed."""
        step, work = copy(self), self._proposal.work
        step._proposal = self._proposal._replace(work=work and work.noting(copies=season.work.copies))
        step.reason = reason or self.reason
        step.season = season.with_work(step._logged(season.work))
        return step

    @property
    def has_effect(self) -> bool:
        """Otherwise its `season` is as before, and nothing was logged."""
        return self._proposal.work is not None

    @property
    def totals(self) -> dict[Effect, int]:
        return totals_of(self.changes)

    @property
    def others(self) -> list[Change]:
        """The changes, but for that of the person whom the step is about."""
        return [change for change in self.changes if change.left != self.about]

    @property
    def losers(self) -> list[Name]:
        """Those of the `others` who are worse off. From one first look to the next, nobody is."""
        others = self.others if self.season.work.begun else ()
        return [change.left for change in others if change.effect in ("unplaced", "worse")]

    @cached_property
    def standing(self) -> list[str]:
        """How the allocation stands afterwards, measured with every pin and move."""
        return [self.season.overview.sentences[0], *self.season.overview.complaints]

    @property
    def sentences(self) -> list[str]:
        """All but the `changes`, each of which prints as a sentence."""
        if not self.has_effect:
            return self.findings or [f"{self.title}."]
        totals = [totals_in_words(self.totals)] if self.kind in ("amendment", "replacement", "undo") else []
        return [f"{self.title}.", *self.findings, *self.notes, *totals, *self.standing, *self.proofs]

    def to_dict(self) -> dict[str, Any]:
        """What `matchsway season FILE STEP --json` prints."""
        return {
            "format": FORMAT,
            **{key: getattr(self, key) for key in ("title", "reason", "has_effect", "sentences", "totals")},
            "changes": [change._asdict() for change in self.changes],
            "matching": dict(self.season.matching),
            "to_tell": self.season.to_tell,
        }

    def __repr__(self) -> str:
        return f"<Step: {' '.join(self.sentences)}>"
