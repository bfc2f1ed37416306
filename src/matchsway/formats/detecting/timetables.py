"""Finds the columns that give people several places each. Unless that was asked for, they are only noted."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from matchsway.formats.asking import ReadingAnswer
from matchsway.formats.containers.table import Table
from matchsway.formats.detecting.series import SeriesColumn, is_other
from matchsway.formats.layouts.reshaping import HEADER_WITHIN
from matchsway.formats.layouts.sides import Drafts
from matchsway.formats.reading import Reading
from matchsway.formats.rules.timetable_headers import (
    ChoiceHeader,
    RecognisedHeader,
    are_offers,
    periods_named,
    role_by_header,
    series_named,
    timetable_roles,
)
from matchsway.formats.schema.schema import IN_DOUBT, Holder, side_of
from matchsway.formats.words.periods import period_like, phrases_in, without_phrases


def in_header(table: Table, holder: Holder, reading: Reading) -> Reading:
    """Before the layout is known, since such columns could pass for names, times, places or scores."""
    body = table.below(table.lone_cells)
    if table.headed is False or not len(body):
        return reading
    # A title may have several cells, but not so many as the header.
    filled = [sum(map(bool, row)) for row in body.top_rows[:HEADER_WITHIN]]
    body = body.below(next(r for r, n in enumerate(filled) if 2 * n > max(filled)))
    header, keys = body.top_rows[0], body.trial.keys
    free = {keys[c]: c for c, text in enumerate(header[: len(keys)]) if text}
    free = {key: c for key, c in free.items() if reading.told(key, holder, header[c]) in (None, "period")}
    side = side_of(holder)
    likely = {key: c for key, c in free.items() if role_by_header(header[c], side)}
    columns = {key: (header[c], body.sample(c, 1)) for key, c in likely.items()}
    found = {key: x for key, x in timetable_roles(columns, side).items() if x.sure}
    if not reading.schema.wants_several:
        reading.log.glimpses_of_several |= {columns[key][0]: table.source for key in found}
        return reading
    role = "choice" if holder == "left" else "period"
    stated = {
        key: RecognisedHeader(role) for key, c in free.items() if reading.period_of(key, holder, header[c])
    }
    told = any(reading.told(key, holder, header[c]) for key, c in free.items())
    return _giving(_unless_periods(found, told) | stated, holder, reading)


def beside_lists(drafts: Drafts, reading: Reading) -> Reading:
    """Once the lists are drafted: keys, columns in doubt, and those that are named for the form's periods."""
    if not reading.schema.wants_several:
        return reading
    asked = list(dict.fromkeys(period for _, period in drafts.left.periods.values()))
    for holder, draft in drafts.all:
        side = side_of(holder)
        roles = {x.key: reading.told(x.key, holder, x.header) for x in draft.beside}
        free = {x.key: x for x in draft.beside if side in x.sides and roles[x.key] in (None, IN_DOUBT)}
        found = timetable_roles({key: (x.header, x.sample) for key, x in free.items()}, side)
        found = _unless_periods(found, "period" in roles.values())
        for key, column in free.items() if side == "right" else ():
            if column.headed and are_offers(column.sample) and (period := period_like(column.header, asked)):
                found[key] = RecognisedHeader("period", period)
            elif key in found and not found[key].sure:
                answers = [ReadingAnswer.role(role, f"right:{key}") for role in ("period", "runs", "ignore")]
                reading.ask("periods-or-runs", column.where, answers, header=column.header)
                found[key] = RecognisedHeader("ignore")
        reading = _giving(found, holder, reading)
    return reading


def _unless_periods(found: Mapping[str, RecognisedHeader], are_known: bool) -> dict[str, RecognisedHeader]:
    return {key: x for key, x in found.items() if not (are_known and x.role == "period" and not x.period)}


def _giving(found: Mapping[str, RecognisedHeader], holder: Holder, reading: Reading) -> Reading:
    part = reading.schema.part(holder)
    periods = {**part.periods, **{key: x.period for key, x in found.items() if x.period}}
    return reading.by(
        holder, replace(part.giving({key: x.role for key, x in found.items()}), periods=periods)
    )


def choices_by_period(columns: Mapping[int, SeriesColumn], rows: int) -> dict[int, str]:
    """The period of each column of choices, period by period and best first. Empty if the form has none."""
    headers = {c: x.header for c, x in columns.items() if x.header and not is_other(x.header)}
    headings = {c: ChoiceHeader.of(text) for c, text in headers.items()}
    named = [c for c in headers if columns[c].mostly_names]

    def pattern(c: int) -> tuple[list[str], bool]:
        return without_phrases(headings[c].rest).lower().split(), headings[c].number is None

    # A choice, or a whole period, may be blank or misspelt throughout. A remark is headed in another way.
    patterns, taken = [pattern(c) for c in named], {headings[c] for c in named}
    alike = (c for c in headers if headings[c] not in taken and pattern(c) in patterns)
    further = [c for c in alike if headings[c].number or phrases_in(headers[c])]
    chosen = {c: headers[c] for c in sorted([*named, *further])}
    if not (periods := periods_named(chosen)):
        periods = series_named(chosen)
        if sum(columns[c].filled for c in periods if headings[c].number == 1) <= rows:
            return {}  # the branches of a form, of which each answers one
    turn = {period: i for i, period in enumerate(dict.fromkeys(periods.values()))}
    spot = {c: (turn[period], headings[c].number or 0) for c, period in periods.items()}
    if len(set(spot.values())) < len(spot):
        return {}
    return {c: periods[c] for c in sorted(spot, key=spot.__getitem__)}
