"""Going on from the timetables in a results file."""

from __future__ import annotations

from dataclasses import replace

from matchsway.analysis.reasons.provenance import Provenance
from matchsway.analysis.timetables.changes import changes_between
from matchsway.analysis.timetables.revision import published_for
from matchsway.formats.companions.assignments import written_in
from matchsway.formats.containers.sources import open_bytes
from matchsway.formats.reading import Reading
from matchsway.season.files.dropped import File
from matchsway.season.monitor import Monitor
from matchsway.season.proposals import MOST_NAMED, Proposal
from matchsway.season.timetables.settling import settled
from matchsway.season.timetables.state import Hold, TimetableState
from matchsway.season.work import Work
from matchsway.support.wording import counted


def from_results(work: Work, file: File, monitor: Monitor) -> Proposal:
    """Its places are promises, and are revised if today's files need it. What was told before stays told."""
    reading, market = Reading(), work.market
    written = written_in(open_bytes(file.data, file.name, reading), market, reading)
    places, people, notices = published_for(market, written, None, ())
    # Only the organiser can have given a place that was not listed.
    offered = {x[:2] for x in work.timetables.fill if x.capacity}
    unlisted = (
        x
        for x in places
        if x[0] in market.left and x[1:] in offered and x[1] not in work.intake.as_read.left.get(x[0], x[1:2])
    )
    holds = tuple(Hold(*each, False) for each in unlisted)
    told = work.state.told if work.published else places
    state = TimetableState(places, holds, places, told, places if work.published else None)
    draft = replace(
        work, state=state, told=work.told or dict.fromkeys(people), provenance=Provenance("promise")
    )
    notes = [
        "Whom to tell again goes by what you published here, not by this file."
        if work.published
        else "They count as published.",
        *(f"Notice: {notice}." for notice in notices),
        *["Your pins and moves until now are gone."] * bool(work.state.holds),
    ]
    proposal = Proposal(
        f"Took the places in {file.name}", draft.holding({}, {}), "replacement", notes=notes, asks_first=True
    )
    proposal = settled(work, proposal, monitor)
    assert proposal.work is not None
    if not (changes := changes_between(places, proposal.work.timetables)):
        return proposal
    unlike = [f"Against that file, {each.sentence}" for each in changes[:MOST_NAMED]]
    if rest := len(changes) - len(unlike):
        unlike.append(f"{counted(rest, 'further timetable differs', 'further timetables differ')} from it.")
    return proposal._replace(notes=[*proposal.notes, *unlike])
