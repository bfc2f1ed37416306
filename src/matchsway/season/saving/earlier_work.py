"""Work in formats 1 and 2 has its files and options, but not the market. So the files are read once more, in
whichever way gives the people and the pairs that the work speaks of; from then on the market is kept."""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Iterator, Sequence

from matchsway.formats.schema.schema import IDENTITY_ROLES
from matchsway.market.market import Market, arrays_of
from matchsway.market.names import Name
from matchsway.market.tickets import drawn_as
from matchsway.season.files.sources import Attempt, Sources

_MOST_TRIED = 60
_AS_THEY_WERE_READ = (  # options under which today's reader does what those releases did
    {"repeats": "latest"},  # namesakes were one person
    {"repeats": "latest", "numbers": "scores"},  # 99 for "not ranked" was the highest score
    {"skip_rows": "none"},  # a comment, or some kinds of spam, were a person
    {"repeats": "latest", "skip_rows": "none"},
    {"layout": "table,"},  # a grid with bare hyphens was a table
)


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
