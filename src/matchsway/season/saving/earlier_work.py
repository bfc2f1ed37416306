"""Migrations from formats 1 and 2.

They have the files and options, but not the market. So the files are read once more, in whichever way gives
the people and the pairs that the work speaks of; from then on the market is kept.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any

from msgspec.structs import asdict

from matchsway.analysis.reasons.cost_to_others import AIMS
from matchsway.analysis.reasons.provenance import How, Provenance
from matchsway.formats.schema.schema import IDENTITY_ROLES
from matchsway.market.market import Market, arrays_of
from matchsway.market.names import Name
from matchsway.market.tickets import drawn_as
from matchsway.season.files.sources import Attempt, Sources
from matchsway.season.promises import Memory
from matchsway.season.saving import shapes
from matchsway.season.saving.allocations import by_name, files_of, log_of, method_of, work_of
from matchsway.season.work import Work

_MOST_TRIED = 60
_AS_THEY_WERE_READ = (  # options under which today's reader does what those releases did
    {"repeats": "latest"},  # namesakes were one person
    {"repeats": "latest", "numbers": "scores"},  # 99 for "not ranked" was the highest score
    {"skip_rows": "none"},  # a comment, or some kinds of spam, were a person
    {"repeats": "latest", "skip_rows": "none"},
    {"layout": "table,"},  # a grid with bare hyphens was a table
)


def from_format_1(saved: shapes.SavedWork1) -> shapes.SavedWork2:
    """It had only adjustments to a lottery or to the best on average, and nothing of publishing."""
    since = ("supervisors", "minimums", "withdrawn", "late", "opened", "displaced", "log", "copies")
    nothing: dict[str, Any] = {key: [] for key in since}
    method: shapes.Method = "ranks" if saved.favoured else "tie-rule"
    return shapes.SavedWork2(**asdict(saved), **nothing, told=None, revised=False, method=method)


def from_format_2(saved: shapes.SavedWork2, on_page: bool) -> Work:
    readings, files = _Rereadings(on_page), saved.files or []
    work = readings.state(saved, files)
    copies = {copy.name: readings.state(copy, copy.files or files) for copy in saved.copies}
    work = replace(work, log=log_of(saved.log), copies=copies)
    if saved.told is None:
        return work
    told = by_name(saved.told)
    work = replace(work, told=told, memory=Memory(tellings=1, provenance=work.provenance))
    if not saved.revised:  # so it differs from what was told on purpose
        work = work.adopting(*(a for a in work.places if a not in work.held))
        return work.noting(memory=work.memory._replace(provenance=work.provenance))
    # The holds that were told are those that it still has.
    as_told = work.provenance._replace(
        by_hand={a: b for a, b in work.provenance.by_hand.items() if a in told}
    )
    return (
        replace(work, provenance=as_told, memory=Memory(tellings=1, provenance=as_told))
        .following(told)
        .with_losses()
    )


class _Rereadings:
    """A copy of the same files is read as the work itself was."""

    def __init__(self, on_page: bool) -> None:
        self._on_page, self._read = on_page, list[tuple[Sources, Attempt]]()

    def state(self, saved: shapes.SavedState2, files: list[shapes.SavedFile]) -> Work:
        sources = Sources(files_of(files), ties=saved.ties, seed=saved.seed, on_page=self._on_page)
        sources = sources.stating(**saved.options)
        if read := next((attempt for earlier, attempt in self._read if earlier == sources), None):
            return work_of(saved, read, _provenance(saved))
        late, opened = {each.name for each in saved.late}, set(saved.opened)
        placed = {a: b for a, b in (*saved.pins, *saved.moves, *saved.allocation) if a not in late}
        pairs = [(a, b) for a, b in placed.items() if b is not None and (a, b) not in opened]
        self._read.append(
            (sources, read := read_again(sources, {*placed, *saved.withdrawn} - late, pairs, late))
        )
        # Today's reader may take another of someone's answers for the latest. They keep their place, pinned.
        kept = unlisted(read.market, pairs) if read.market else []
        saved.opened, saved.pins = [*saved.opened, *kept], [*(by_name(saved.pins) | dict(kept)).items()]
        return work_of(saved, read, _provenance(saved))


def _provenance(saved: shapes.SavedState2) -> Provenance:
    """It kept no record of each place. After a revision, all that is known is that they were published."""
    method = method_of(saved)
    usual: How = "promise" if saved.revised else "objective" if method in AIMS else "draw"
    displaced = {a: dict(places) for a, places in saved.displaced}
    beneath = {a: displaced.get(a, {}).get(a, place) for a, place in (*saved.pins, *saved.moves)}
    return Provenance(usual, method).around(beneath)


def read_again(
    sources: Sources, people: Collection[Name], pairs: Sequence[tuple[Name, Name]], late: Collection[Name]
) -> Attempt:
    """The one that has all the `people`, and lacks the fewest of the `pairs`."""
    first, best = None, None
    for attempt in _attempts(sources):
        first = first or attempt
        if (
            (market := attempt.market) is not None
            and all(a in market.left for a in people)
            and all(b in market.right for _, b in pairs)
        ):
            lacking = len(unlisted(market, pairs))
            best = (lacking, attempt) if best is None or lacking < best[0] else best
            if not lacking:
                break
    assert first is not None
    return _with_its_tickets(best[1], late) if best else first


def unlisted(market: Market, pairs: Sequence[tuple[Name, Name]]) -> list[tuple[Name, Name]]:
    return [(a, b) for a, b in pairs if a in market.left and b not in market.left[a]]


def _attempts(sources: Sources) -> Iterator[Attempt]:
    """The likeliest first. Where today's reader asks, each answer is tried."""
    waiting, has_names = deque([sources]), False
    for number in range(_MOST_TRIED):
        if not waiting:
            return
        yield (attempt := (tried := waiting.popleft()).read())
        if not has_names and (part := attempt.schema.left).named("name"):
            # A name was one column, such as the first name or the address, unless that had repeats.
            others = [
                key for key in part.named("name", *IDENTITY_ROLES, "unused") if [key] != part.named("name")
            ]
            ways, has_names = [sources.stating(columns={f"left:{key}": "name"}) for key in others[:8]], True
        else:
            ways = []
        if not number:
            ways += [_beneath(x, options) for options in _AS_THEY_WERE_READ for x in (sources, *ways[:3])]
        answers = attempt.questions[0].answers if attempt.questions else ()
        waiting.extendleft(tried.stating(**answer.options) for answer in reversed(answers))
        waiting.extend(ways)


def _beneath(sources: Sources, options: dict[str, str]) -> Sources:
    """With these options, where the organiser has stated none."""
    return sources.stating(
        **{name: x for name, x in options.items() if not getattr(sources.stated.left, name)}
    )


def _with_its_tickets(attempt: Attempt, late: Collection[Name]) -> Attempt:
    """A ticket was drawn for the name as listed, with whatever was unseen in it or added to it."""
    if attempt.sources.ties != "tickets" or attempt.market is None:
        return attempt
    roster = arrays_of(attempt.market).roster
    names = (*roster.holders, *late)
    return attempt.with_sources(drawn_as={x: str(x) for x in names if drawn_as(roster, x) != str(x)})
