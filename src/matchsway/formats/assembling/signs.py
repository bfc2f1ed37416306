"""Columns that speak of several places each, and are not read so.

If that was not asked for, a notice points to it. If it was, the schema is an older one, and they are
asked about.
"""

from __future__ import annotations

from matchsway.formats.asking import ReadingAnswer
from matchsway.formats.layouts.draft import Draft
from matchsway.formats.reading import Reading
from matchsway.formats.rules.timetable_headers import (
    RecognisedHeader,
    periods_named,
    role_by_header,
    timetable_roles,
)
from matchsway.formats.schema.schema import IN_DOUBT, Holder, side_of
from matchsway.formats.words.periods import EVERY_PERIOD
from matchsway.market.rules.rule_set import OF_TIMETABLES


def check_for_signs(draft: Draft, holder: Holder, reading: Reading) -> None:
    side, roles = side_of(holder), {x.key: reading.told(x.key, holder, x.header) for x in draft.beside}
    idle = {x.key: x for x in draft.beside if roles[x.key] in ("unused", IN_DOUBT)}
    found = timetable_roles({key: (x.header, x.sample) for key, x in idle.items() if side in x.sides}, side)
    found = {key: x for key, x in found.items() if x.role not in roles.values()}
    chosen = {
        x.key: x.header for x in draft.used if x.said.startswith(("choice", "ranking")) and side == "left"
    }
    periods = {} if draft.periods else periods_named(chosen)
    if not reading.schema.wants_several:
        keys = [key for key in idle if draft.part == "key" and key in OF_TIMETABLES]
        headers = [*(idle[key].header for key in (*found, *keys)), *(chosen[key] for key in periods)]
        reading.log.signs_of_several |= dict.fromkeys(headers, draft.source)
        return
    for column in idle.values() if "period" not in roles.values() else ():
        if len(set(column.sample)) == 1 and role_by_header(column.header, side) == RecognisedHeader("period"):
            reading.note("one-period-unused", column.where, header=column.header, text=column.sample[0])
    for key, (role, period, _) in found.items():
        given = {"columns": {f"{side}:{key}": role}} | (
            {"period_of": {f"{side}:{key}": period}} if period else {}
        )
        answers = [
            ReadingAnswer(ReadingAnswer.role(role).label, given),
            ReadingAnswer.role("ignore", f"{side}:{key}"),
        ]
        reading.ask("unused-with-several", idle[key].where, answers, header=idle[key].header)
    if periods:
        answers = [
            ReadingAnswer(
                "Yes, each is for its period", {"period_of": {f"left:{x}": periods[x] for x in periods}}
            ),
            ReadingAnswer(
                "No, they make one list", {"period_of": {f"left:{x}": EVERY_PERIOD for x in chosen}}
            ),
        ]
        reading.ask("choices-for-periods", draft.source, answers, headers=[chosen[key] for key in periods])
