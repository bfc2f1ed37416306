"""Named copies of the allocation, and going back."""

from __future__ import annotations

from dataclasses import replace

from matchsway.season.differing import all_else
from matchsway.season.monitor import Monitor
from matchsway.season.promises import Memory
from matchsway.season.proposals import Proposal
from matchsway.season.settling import OF_ANOTHER_KIND, replacing, settled
from matchsway.season.work import Work
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted, suggestion

_MOST_COPIES = 12


def keep(work: Work, name: str) -> Proposal:
    if not isinstance(name, str) or not name or name in work.copies:
        raise InputError("give the copy a name that no other has")
    if len(work.copies) >= _MOST_COPIES:
        raise InputError(f"there are {_MOST_COPIES} copies already; delete one first")
    copy = replace(work, told=None, memory=Memory(), log=(), copies={}).with_state(told=[], adopted=None)
    return Proposal(f"Kept a copy named “{name}”", work.noting(copies={**work.copies, name: copy}))


def _named(work: Work, name: str) -> Work:
    if name not in work.copies:
        raise InputError(f"there is no copy named {quoted(name)}{suggestion(name, work.copies)}")
    return work.copies[name]


def delete(work: Work, name: str) -> Proposal:
    copy = _named(work, name)
    copies = {other: each for other, each in work.copies.items() if each is not copy}
    return Proposal(f"Deleted the copy “{name}”", work.noting(copies=copies))


def restore(now: Work, name: str, monitor: Monitor) -> Proposal:
    """Those who have come or gone since stay so, unless the copy was made from other files."""
    copy, intake = _named(now, name), now.intake
    if now.published and copy.has_timetables != now.has_timetables:
        raise InputError(OF_ANOTHER_KIND)
    proposal = Proposal(f"Went back to the copy “{name}”", copy, "replacement")
    if not _is_of_the_same_files(copy, now):
        proposal = proposal._replace(notes=["The copy has the files as they were then."])
    elif (copy.intake.withdrawn, copy.intake.late) != (intake.withdrawn, intake.late):
        opened = tuple(pair for pair in copy.intake.opened if pair[0] in now.market.left)
        filled = tuple(pair for pair in copy.intake.filled if pair[0] in now.market.left)
        draft = copy.with_intake(
            replace(copy.intake, withdrawn=intake.withdrawn, late=intake.late, opened=opened, filled=filled)
        )
        proposal = settled(copy, proposal._replace(work=draft), monitor)
    assert proposal.work is not None
    work = proposal.work.continuing(now)
    return replacing(now, proposal._replace(work=work, notes=[*proposal.notes, *all_else(now, work)]))


def _is_of_the_same_files(one: Work, other: Work) -> bool:
    if one.intake.read.outcome is other.intake.read.outcome:
        return True
    mine, theirs = one.sources, other.sources
    return bool(mine.files) and (mine.files, mine.schema) == (theirs.files, theirs.schema)


def undo(now: Work, earlier: Work) -> Proposal:
    """The steps since are taken out of the log too."""
    undone = now.log[len(earlier.log) :] if now.log[: len(earlier.log)] == earlier.log else ()
    if not undone:
        raise InputError("only an earlier state of this season can be gone back to")
    title = f"Undid: {'; '.join(entry.title for entry in undone)}"
    return Proposal(title, replace(earlier), "undo", notes=all_else(now, earlier))
