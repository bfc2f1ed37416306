"""Goes on from a results file: one that the command line wrote, or that was edited in a spreadsheet."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from matchsway.analysis.reasons.provenance import Places, Provenance
from matchsway.analysis.revision.comparing import compared
from matchsway.analysis.revision.differences import Differences
from matchsway.analysis.revision.published_details import Evidence
from matchsway.formats.companions.published import PublishedPlaces, published_in
from matchsway.formats.companions.results_file import PERSON, PLACE
from matchsway.formats.containers.sources import open_bytes
from matchsway.formats.reading import Reading
from matchsway.season.files.dropped import File
from matchsway.season.monitor import Monitor
from matchsway.season.proposals import MOST_NAMED, Proposal, naming
from matchsway.season.settling import replacing, settled
from matchsway.season.work import Work
from matchsway.support.errors import InputError


def is_results(file: File) -> bool:
    """That of timetables has a column for each period, whose header begins so."""
    headers = (table.top_rows[0] for table in file.corners())
    return any(
        PERSON in row and any(x == PLACE or x.startswith((f"{PLACE}: ", f"{PLACE} 1")) for x in row)
        for row in headers
    )


def from_results(work: Work, file: File, monitor: Monitor) -> Proposal:
    """Its places are promises, and are revised if today's files need it. What was told before stays told."""
    reading = Reading()
    published = published_in(open_bytes(file.data, file.name, reading), work.market, reading)
    differences = _compared(work, published, file.name)
    places, unlisted = differences.places, differences.unlisted
    marked = (a for a in differences.held if a in work.market.left)
    moves = {
        a: places[a] for a in (*unlisted, *marked) if places[a] is None or differences.capacity(places[a])
    }
    provenance = Provenance("promise", losses=work.provenance.losses).around(moves)
    draft = replace(
        work.holding({}, moves),
        allocation={a: b for a, b in places.items() if a in work.market.left and b is not None},
        provenance=provenance,
        favoured=None,
    )
    # Where the file differs from what was told here, it stands in for that.
    told = places if work.told is None else work.told
    adopted = {a: places.get(a) for a in work.places if (a, places.get(a)) not in told.items()}
    memory = work.memory._replace(
        adopted=adopted if work.published else {}, tellings=work.memory.tellings or 1, provenance=provenance
    )
    title = f"Took the places in {file.name}"
    proposal = settled(work, Proposal(title, replace(draft, told=told, memory=memory)), monitor)
    assert proposal.work is not None
    notes = [
        "Whom to tell again goes by what you published here, not by this file."
        if work.published
        else "They count as published.",
        *_not_as_then(published, work),
        *_departures(work, differences, proposal.work),
        *proposal.notes,
    ]
    if not work.begun:
        return proposal._replace(notes=notes, before=places)
    # Its changes are against the allocation so far, so those against the file are notes.
    proposal = proposal._replace(kind="replacement", notes=[*notes, *_unlike_the_file(places, proposal.work)])
    return replacing(work, proposal) if work.published else proposal


def _compared(work: Work, published: PublishedPlaces, source: str) -> Differences:
    if 2 * (unknown := sum(work.roster.in_full("left", a) not in work.market.left for a in published)) > len(
        published
    ):
        raise InputError(
            f"{source} was not used: {unknown:,} of its {len(published):,} names are not among the "
            f"{work.roster.nouns.left.many} here. It is for other files, or they were read in another way"
        )
    try:
        return compared(work.market, published, None, [x for x in work.intake.withdrawn if x in published])
    except InputError as error:
        if not error.questions:
            raise
        raise InputError(
            f"{source}: {error.questions[0].doubt} Mend or clear that row, and use the file again"
        ) from None


def _not_as_then(published: PublishedPlaces, work: Work) -> Iterator[str]:
    """What the file says of how it was made, and that does not hold here."""
    if published.results is None:
        return
    evidence = Evidence(published.results, work.market)
    if evidence.has_other_tickets:
        yield (
            "The file's tickets are not in use here. For freed places to go by them, undo this, choose the "
            "lottery with the draw number that made them, and use the file again."
        )
    if lapsed := evidence.lapsed_settings:
        yield (
            f"Set when the file was written, but not here: {'; '.join(lapsed)}. To keep that, undo this, "
            "change the limits, and use the file again."
        )


def _departures(before: Work, differences: Differences, now: Work) -> Iterator[str]:
    unlisted = differences.unlisted
    yield from naming(
        "In the file, but closed or not on offer", now.market, (("right", b) for b in differences.closed)
    )
    groups = {
        "No longer pinned or moved": [a for a in before.held if a not in now.held],
        "In the file, but not taking part": differences.withdrawn,
        "Taking part, but not in the file": differences.new,
        "Kept at a place that they did not list": unlisted,
        "Held by the organiser, as the file says": [a for a in now.held if a not in unlisted],
    }
    for what, names in groups.items():
        yield from naming(what, now.market, (("left", a) for a in names))


def _unlike_the_file(places: Places, now: Work) -> Iterator[str]:
    causes = now.causes_since(places)
    changes = [change for change in causes.changes(now.provenance) if change.left in places]
    yield from (f"Unlike in the file, {change}" for change in changes[:MOST_NAMED])
    if len(changes) > MOST_NAMED:
        yield f"{len(changes) - MOST_NAMED:,} more do not have the place in the file."
