"""A latecomer's cells in the form's own columns, so that a mail merge reaches them too."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from matchsway.formats.rules.companions import names_in_cell
from matchsway.formats.schema.schema import COMPANION_ROLES
from matchsway.formats.words.directory import Directory
from matchsway.market.market import origin_of
from matchsway.market.names import Name
from matchsway.market.rules.rule_set import SETS_OF_PEOPLE
from matchsway.market.rules.teams import Teams
from matchsway.season.amendments import AddedRule, Intake, Latecomer
from matchsway.support.errors import InputError
from matchsway.support.wording import isolated, listing, quoted, suggestion


def _headers(intake: Intake, role: str) -> list[str]:
    return intake.read.schema.left.named(role)


def identities_asked(intake: Intake) -> list[str]:
    """The headers of the addresses and numbers."""
    records = origin_of(intake.as_read).records.get("left")
    return [records.headers[c] for c in records.identities] if records else []


def details_asked(intake: Intake) -> list[str]:
    """The addresses and numbers, the parts of a name that has several columns, and what a rule goes by."""
    if (records := origin_of(intake.as_read).records.get("left")) is None:
        return []
    parts = [header for header in _headers(intake, "name") if header in records.headers]
    ruling = [*_ruling(intake), *intake.takes_headers]
    return list(dict.fromkeys([*parts * (len(parts) > 1), *identities_asked(intake), *ruling]))


def _ruling(intake: Intake) -> list[str]:
    added = (each for rule in intake.added for each in rule.by_column)
    return list(dict.fromkeys(rule.column for rule in (*origin_of(intake.as_read).by_column, *added)))


def _about_rules(intake: Intake, late: Mapping[Name, Latecomer]) -> list[str]:
    """What the rules cannot do for these people."""
    found = []
    for header in _ruling(intake):
        if blank := [isolated(a) for a, each in late.items() if not each.details.get(header)]:
            effect = "no quota by it counts them, and what is open only to some by it is closed to them"
            found.append(f"{isolated(header)} is not given for {listing(blank)}, so {effect}.")
    for header in intake.read.schema.left.named(*COMPANION_ROLES):
        if any(each.details.get(header) for each in late.values()):
            found.append(
                f"What is under {isolated(header)} does not count for those added here; add it as a rule."
            )
    return found


def _wishes_about(intake: Intake, late: Collection[Name]) -> tuple[list[AddedRule], list[str]]:
    """The files may name people who come only now. Returns the rules that this adds, and what is to be said.

    A team is not formed unasked, since the others may have no choice in common with them.
    """
    rules, notes = list[AddedRule](), list[str]()
    for header, a, other in _mentions(intake, Directory(late)):
        role = intake.read.schema.left.columns[header]
        said = f"{isolated(a)} names {isolated(other)} under {isolated(header)}."
        if role == Teams.key:
            notes.append(f"{said} That does not count unless you add it as a rule.")
        else:
            rules.append(AddedRule(role, [a, other]))
            notes.append(f"{said} That is a rule from now on.")
    return rules, notes


def _mentions(intake: Intake, late: Directory) -> Iterator[tuple[str, Name, Name]]:
    """Under which rule's header, and by whom, each of these is named."""
    schema, records = intake.read.schema, origin_of(intake.as_read).records.get("left")
    if records is None or not schema.wants_rules:
        return
    for header in (header for header in schema.left.named(*SETS_OF_PEOPLE) if header in records.headers):
        for a, text in records.under(header, intake.as_read.left).items():
            named = map(late.get, names_in_cell(text, late) if text else ())
            yield from ((header, a, other) for other in named if other is not None)


def with_latecomers(intake: Intake, late: Mapping[Name, Latecomer]) -> tuple[Intake, list[str]]:
    """With what is to be said of the rules."""
    rules, notes = _wishes_about(intake, late)
    intake = replace(intake, late={**intake.late, **late}, added=(*intake.added, *rules))
    return intake, [*notes, *_about_rules(intake, late)]


def details_known(intake: Intake, name: str, choices: Sequence[Name]) -> dict[str, str]:
    found = dict.fromkeys(_headers(intake, "name")[:1], name)
    return found | {header: str(b) for header, b in zip(_headers(intake, "choice"), choices, strict=False)}


def check_headers(intake: Intake, details: Mapping[str, str]) -> None:
    records = origin_of(intake.as_read).records.get("left")
    headers = records.headers if records else ()
    for header in (header for header in details if header not in headers):
        raise InputError(f"the files have no column {quoted(header)}{suggestion(header, headers)}")
