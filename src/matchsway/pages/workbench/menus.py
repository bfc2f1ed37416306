"""The menus on the page of files. Each shows part of the schema, and fills it in."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from matchsway.formats.reading import Reading, Repeated, Role
from matchsway.formats.schema.options import ReadingOption
from matchsway.formats.schema.schema import (
    LIST_ROLES,
    OPTIONS,
    ORDERED_ROLES,
    RULE_ROLES,
    Schema,
    prefix_of,
)
from matchsway.formats.words.periods import EVERY_PERIOD
from matchsway.formats.words.spelling import folded
from matchsway.market.names import SIDES
from matchsway.pages.workbench.forms import Form
from matchsway.season.files.sources import Attempt
from matchsway.support.wording import listing, quoted

SETTINGS = [option for option in OPTIONS.values() if option.kind != "pairs"]
IGNORED = "-"  # in the menu of a name that is not known
_RUN = 8  # more columns than this with one role are a table's agents, and share a line
_MOST_MENUS = 200  # for other columns with one role, and for people


class ColumnMenu(NamedTuple):
    source: str
    item: str
    said: str  # what it was read as
    key: str = ""  # for `columns`; blank if it has no menu
    told: str = ""  # the role that the organiser gave it
    header: str = ""
    role: str = ""  # in the schema
    order: int = 0  # among several whose order counts
    period: str | None = None  # the one that it is for; None where it can have none


def fields(option: ReadingOption) -> list[str]:
    return [f"{option.name}_{side}" for side in SIDES] if option.per_side else [option.name]


def values(option: ReadingOption) -> dict[str, str]:
    """For a menu, by the form's word. It is empty for an option that is typed."""
    answers = {"flag": ["yes"], "switch": ["yes", "no"], "yes-no": ["yes", "no"]}.get(option.kind, [])
    return {word: word for word in answers} or dict(option.values)


def shown(option: ReadingOption, attempt: Attempt) -> list[str]:
    stated, skipped = (
        attempt.sources.stated,
        attempt.outcome.skipped if attempt.outcome else attempt.log.skipped,
    )
    if option.name == "skip_rows":  # they are kept by their text, and may have other numbers now
        return [stated.part(side).skip_rows or " ".join(map(str, skipped.get(side, ()))) for side in SIDES]
    if option.per_side:
        return [getattr(stated.part(side), option.name) or "" for side in SIDES]
    value = getattr(stated, option.name)
    if isinstance(value, bool):
        return ["yes" if value else "no" * (option.kind != "flag")]
    return ["" if value is None else "; ".join(value) if isinstance(value, tuple) else str(value)]


def _chosen(option: ReadingOption, form: Form) -> Any:
    words = [getattr(form, name) for name in fields(option)]
    if not any(words) or option.per_side:
        return words if any(words) else None
    if option.kind in ("words", "order"):
        return [word.strip() for word in words[0].split(";") if word.strip()]
    if option.kind == "count":
        return form.number(option.name, f"“{option.label}”")
    return words[0] if option.kind == "word" else {"yes": True, "no": False}.get(words[0])


def columns(attempt: Attempt) -> list[ColumnMenu]:
    """Last come any roles that were given for columns which the reader did not get to."""
    stated, reading, found = attempt.sources.stated.columns, Reading(attempt.schema), []
    spelled = {folded(key): key for key in stated}

    def role_of(each: Role) -> str:
        return (reading.told(each.key, each.holder, each.header) or "") if each.key else ""

    for (source, role, said), run in groupby(
        _roles(attempt), lambda x: (x.source, role_of(x), role_of(x) or x.said)
    ):
        items = list(run)
        with_menus = _MOST_MENUS if not said or role not in ("", "ranking") else _RUN * (len(items) <= _RUN)
        for each in items[:with_menus]:
            own = f"{prefix_of(each.holder)}:{each.key}" if each.key and each.holder else ""
            key = next((spelled[x] for x in map(folded, (own, each.key)) if x in spelled), own)
            found.append(
                ColumnMenu(
                    source,
                    each.item,
                    each.said,
                    key,
                    stated.get(key, ""),
                    each.header,
                    role,
                    _order(each, role, attempt.schema),
                    _period(each, role, reading),
                )
            )
        if rest := [each.item for each in items[with_menus:]]:
            found.append(ColumnMenu(source, listing(rest, 3), items[-1].said))
    keys = {column.key for column in found}
    return found + [
        ColumnMenu("Other roles given", quoted(key), "", key, x)
        for key, x in stated.items()
        if key not in keys
    ]


def rule_columns(attempt: Attempt) -> list[ColumnMenu]:
    """Those that state a rule. The supervisors' names only say whose limits the others are."""
    return [x for x in columns(attempt) if x.key and x.role in RULE_ROLES and x.role != "supervisor"]


def _roles(attempt: Attempt) -> Iterator[Role]:
    """With the columns of any file that the reader did not get to, so that these too can be given roles."""
    yield from attempt.roles
    read = {role.source for role in attempt.roles}
    for file in attempt.sources.files if attempt.outcome is None else ():
        for table in (x for x in file.corners(attempt.sources.stated.encoding) if x.source == file.name):
            for side in (side for side in SIDES if side == file.holds and file.name not in read):
                headers = filter(None, dict.fromkeys(table.top_rows[0]))
                yield from (Role(file.name, "column", header, header, side, "") for header in headers)


def _group(role: str) -> Sequence[str]:
    return next((group for group in ORDERED_ROLES if role in group), ())


def _order(each: Role, role: str, schema: Schema) -> int:
    part = schema.part(each.holder) if each.holder and _group(role) else None
    keys = (
        part.named(*_group(role))
        if part and (role not in LIST_ROLES or part.layout in ("choices", "keys"))
        else []
    )
    return keys.index(each.key) + 1 if len(keys) > 1 and each.key in keys else 0


def _period(each: Role, role: str, reading: Reading) -> str | None:
    may_have_one = role == "period" or (role in LIST_ROLES and each.holder == "left")
    if each.holder is None or not (may_have_one and reading.schema.wants_several):
        return None
    return reading.period_of(each.key, each.holder, each.header)


def _periods_chosen(attempt: Attempt, form: Form) -> dict[str, str]:
    """Those that were changed, after those that were stated before. To clear one is to say all periods."""
    found = dict(attempt.sources.stated.period_of)
    for i, column in enumerate(columns(attempt)):
        typed = form.fields.get(f"period{i}", column.period or "").strip()
        if column.period is not None and typed != column.period:
            found[column.key] = typed or EVERY_PERIOD * (column.role != "period")
        if column.period and form.fields.get(f"role{i}") not in (None, "", "period", *LIST_ROLES):
            found.pop(column.key, None)
    return found


def _roles_chosen(attempt: Attempt, form: Form) -> dict[str, str]:
    """To change the order of some columns is to state the roles of them all."""
    menus = [(i, column) for i, column in enumerate(columns(attempt)) if column.key]
    told = {i: form.fields.get(f"role{i}", "") for i, _ in menus}
    order = {
        i: form.number(f"order{i}", "an order") if getattr(form, f"order{i}") else x.order for i, x in menus
    }
    reordered = {(x.source, _group(x.role)) for i, x in menus if order[i] != x.order}
    for i, column in menus:
        if column.order and (column.source, _group(column.role)) in reordered:
            told[i] = told[i] or column.role
    menus.sort(key=lambda menu: order[menu[0]] or _MOST_MENUS)
    return {column.key: told[i] for i, column in menus if told[i]}


def entries(attempt: Attempt) -> dict[str, str]:
    """The names in the lists that the organiser has explained, each with what it means or as `IGNORED`."""
    stated = attempt.sources.stated
    return {**dict.fromkeys(stated.unranked, IGNORED), **stated.spellings}


def repeated(attempt: Attempt) -> list[Repeated]:
    found = attempt.outcome.repeated if attempt.outcome else attempt.log.repeated
    return list({each.key: each for each in found}.values())[:_MOST_MENUS]


def stated_in(form: Form, attempt: Attempt) -> Schema:
    """All that the page's menus say. What a form has no field for stays as it was."""
    before, options = attempt.sources.stated, {option.name: _chosen(option, form) for option in SETTINGS}
    meant = {name: form.fields.get(f"entry{i}") for i, name in enumerate(entries(attempt))}
    ignored = [name for name, each in meant.items() if each == IGNORED and name not in before.unranked]
    options["unranked"] = [x for x in options["unranked"] or () if meant.get(x) in (None, IGNORED)] + ignored
    spellings = {name: before.spellings.get(name) if each is None else each for name, each in meant.items()}
    answers = {
        x.key: form.fields[f"person{i}"]
        for i, x in enumerate(repeated(attempt))
        if f"person{i}" in form.fields
    }
    teams = {
        name: form.fields.get(f"team{i}", answer) for i, (name, answer) in enumerate(before.teams.items())
    }
    return Schema().stating(
        **options,
        columns=_roles_chosen(attempt, form),
        quota=before.quota,
        period_of=None if options["several"] is False else _periods_chosen(attempt, form),
        categories=before.categories,
        teams={name: answer for name, answer in teams.items() if answer},
        spellings={name: each for name, each in spellings.items() if each and each != IGNORED},
        people={key: how for key, how in {**before.people, **answers}.items() if how},
    )
