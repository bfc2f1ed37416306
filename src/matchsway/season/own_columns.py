"""A latecomer's cells in the form's own columns, so that a mail merge reaches them too."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from matchsway.market.market import origin_of
from matchsway.market.names import Name
from matchsway.season.amendments import Intake
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted, suggestion


def _headers(intake: Intake, role: str) -> list[str]:
    return intake.read.schema.left.named(role)


def identities_asked(intake: Intake) -> list[str]:
    """The headers of the addresses and numbers."""
    records = origin_of(intake.as_read).records.get("left")
    return [records.headers[c] for c in records.identities] if records else []


def details_asked(intake: Intake) -> list[str]:
    """The addresses and numbers, and the parts of a name that has several columns."""
    if (records := origin_of(intake.as_read).records.get("left")) is None:
        return []
    parts = [header for header in _headers(intake, "name") if header in records.headers]
    return list(dict.fromkeys([*parts * (len(parts) > 1), *identities_asked(intake)]))


def details_known(intake: Intake, name: str, choices: Sequence[Name]) -> dict[str, str]:
    found = dict.fromkeys(_headers(intake, "name"), name)
    return found | {header: str(b) for header, b in zip(_headers(intake, "choice"), choices, strict=False)}


def check_headers(intake: Intake, details: Mapping[str, str]) -> None:
    records = origin_of(intake.as_read).records.get("left")
    headers = records.headers if records else ()
    for header in (header for header in details if header not in headers):
        raise InputError(f"the files have no column {quoted(header)}{suggestion(header, headers)}")
