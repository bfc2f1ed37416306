"""How the changes are summed up for the organiser, and marked in the results file."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from matchsway.analysis.results_workbook import Column
from matchsway.analysis.revision.causes import EFFECTS, Change, Effect
from matchsway.formats.companions.results_file import PUBLISHED_BEFORE
from matchsway.formats.writing.sheets import Sheet
from matchsway.market.names import Name
from matchsway.support.wording import counted, inert_sentence, listing


def totals_in_words(totals: Mapping[Effect, int]) -> str:
    if not any(totals.values()):
        return "Nobody's place changes."
    shown = [
        f"{n:,} {EFFECTS[effect]}" for effect, n in totals.items() if n or effect not in ("equal", "moved")
    ]
    return f"{counted(sum(totals.values()), 'change')}: {listing(shown, 6)}."


def telling_again(
    published: Mapping[Name, Name | None], changes: Collection[Change], to_tell: Collection[Name]
) -> tuple[dict[str, Column], list[Sheet]]:
    """The columns and the sheet by which a results file says what has changed."""
    again = set(to_tell)
    effects = {change.left: EFFECTS[change.effect] for change in changes}

    columns: dict[str, Column] = {
        "Tell again": lambda name: "yes" if name in again else "no",
        PUBLISHED_BEFORE: lambda name: _text(published.get(name)),
        "Change": lambda name: effects.get(name, ""),
    }
    return columns, [changes_sheet(changes)]


def _text(name: Name | None) -> str:
    return "" if name is None else inert_sentence(name, "{}") if "\u2068" in str(name) else str(name)


def changes_sheet(changes: Collection[Change]) -> Sheet:
    rows = [
        [str(x.left), _text(x.before), _text(x.after), EFFECTS[x.effect], inert_sentence(x.cause, "{}")]
        for x in changes
    ]
    return Sheet("Changes", ["Name", "Before", "Now", "Change", "Cause"], rows)
