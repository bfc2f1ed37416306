"""Colon text and PrefLib's files. Their syntax leaves little open, so each has one or two candidates."""

from __future__ import annotations

from dataclasses import replace

from matchsway.formats.containers.sources import Lines, Votes
from matchsway.formats.detecting.candidates import Candidate, Readings, as_it_is
from matchsway.formats.layouts import colon_text, preflib
from matchsway.formats.layouts.draft import UnreadSide
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import Part
from matchsway.market.names import Side

_TRIAL = 20  # lines


def _candidate(whole: UnreadSide, sample: UnreadSide, part: Part, reading: Reading) -> Candidate:
    return Candidate(
        part.layout or "",
        whole.agents,
        lambda known: sample.read(known, reading.trial()).entries,
        as_it_is(part),
    )


def of_lines(document: Lines, lines: list[colon_text.ColonLine], side: Side, reading: Reading) -> Readings:
    whole, sample = (colon_text.lists(document.source, some, side) for some in (lines, lines[:_TRIAL]))
    part = replace(reading.schema.part(side), layout="colons")
    return Readings(document.source, [_candidate(whole, sample, part, reading)])


def of_votes(document: Votes, side: Side, reading: Reading) -> Readings:
    """The other side may go by the alternatives' names, or by their numbers."""
    names, found = preflib.alternatives(document, by_number=False), []
    has_names = len(set(names)) == len(names) and names != preflib.alternatives(document, by_number=True)
    for by_number in (False, True)[not has_names :]:
        whole, sample = (preflib.lists(document, by_number, most) for most in (None, _TRIAL))
        part = replace(reading.schema.part(side), layout="preflib", by_number=by_number)
        found.append(_candidate(whole, sample, part, reading)._replace(evidence=not by_number))
    return Readings(document.source, found)
