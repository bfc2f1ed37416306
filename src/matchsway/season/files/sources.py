"""The files that were dropped in, how to read them, and what came of that."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from matchsway.formats.asking import ReadingQuestion, has_code, reworded
from matchsway.formats.markets import understand
from matchsway.formats.reading import Log, Reading, Repeated, Role
from matchsway.formats.schema import stored as schemas
from matchsway.formats.schema.schema import OPTIONS, Schema
from matchsway.formats.schema.settling import for_newer_files
from matchsway.market.market import Market, TieBreak, arrays_of, origin_of, redrawn
from matchsway.market.messages import Message, worded
from matchsway.market.names import SIDES, Name, Side
from matchsway.market.nouns import Nouns
from matchsway.season.files.dropped import HOLDS, File, joined, with_parts
from matchsway.support.errors import InputError

_OTHER_LAYOUT = ("column-missing", "key-missing", "other-layout", "file-missing", "no-such-sheet")
_SETTINGS = {name: option.label for name, option in OPTIONS.items()}


def for_pages(nouns: Nouns) -> Nouns:
    return replace(nouns.everyday, on_page=True, settings=_SETTINGS)


@dataclass(frozen=True, eq=False)
class FilesAsRead:
    """What the files were read as. Saved work keeps it, so that they need never be read again."""

    market: Market  # with its ties in the order of appearance
    summary: Sequence[str] = ()
    unapplied_rules: bool = False
    roles: Sequence[Role] = ()
    repeated: Sequence[Repeated] = ()
    skipped: Mapping[str, Sequence[int]] = field(default_factory=dict)  # the numbers of each side's rows


@dataclass(frozen=True, eq=False)
class Attempt:
    """Without an `outcome` there is a `refusal`, which may have questions."""

    sources: Sources
    outcome: FilesAsRead | None = None
    refusal: InputError | None = None
    log: Log = field(default_factory=Log)  # of a reading that was refused
    is_afresh: bool = False  # the files did not fit the schema of the earlier ones

    @cached_property
    def market(self) -> Market | None:
        if self.outcome is None or self.refusal:
            return None
        sources, written = self.sources, self.outcome.market
        drawn_as = {**arrays_of(written).roster.drawn_as, **sources.drawn_as}
        return redrawn(written, sources.ties, sources.seed, nouns=self.nouns, drawn_as=drawn_as)

    @property
    def schema(self) -> Schema:
        """As far as it is settled."""
        return self.log.schema or self.sources.schema or self.sources.stated

    @cached_property
    def nouns(self) -> Nouns:
        nouns = self.schema.given_nouns
        return for_pages(nouns) if self.sources.on_page else nouns.everyday

    @property
    def roles(self) -> Sequence[Role]:
        return self.outcome.roles if self.outcome else [*dict.fromkeys(self.log.roles)]

    @property
    def unapplied_rules(self) -> bool:
        return self.outcome is not None and self.outcome.unapplied_rules

    @cached_property
    def worded_refusal(self) -> InputError:
        return reworded(self.refusal or InputError(""), self.nouns)

    @property
    def error(self) -> str:
        return str(self.worded_refusal)

    @property
    def questions(self) -> Sequence[ReadingQuestion]:
        """Whether each takes several places comes first, since it may settle the others."""
        return tuple(sorted(self.worded_refusal.questions, key=lambda x: x.doubt.code != "several-or-one"))

    @property
    def signs_of_several(self) -> Sequence[str]:
        """The headers that speak of several places each, if that is yet to be asked about."""
        notices = origin_of(self.outcome.market).notices if self.outcome else ()
        found = (x for x in notices if isinstance(x, Message) and x.code == "several-not-asked-for")
        return [header for notice in found for header in notice.values["headers"]]

    def worded(self, message: str) -> str:
        return worded(message, self.nouns)

    def with_sources(self, **changes: Any) -> Attempt:
        """For a change that needs no reading: of the tie rule, or of whom tickets are drawn for."""
        return replace(self, sources=replace(self.sources, **changes))


@dataclass(frozen=True)
class Sources:
    files: tuple[File, ...] = ()
    stated: Schema = field(default_factory=Schema)  # what the organiser has said
    ties: TieBreak = "order"
    seed: int = 0
    schema: Schema | None = None  # by which these files, or those before them, were read
    drawn_as: Mapping[Name, str] = field(default_factory=dict)  # of those who keep an earlier name's ticket
    on_page: bool = False  # what is said of them speaks of the workbench's menus, and not of flags

    def stating(self, **options: Any) -> Sources:
        return replace(self, stated=self.stated.stating(**options))

    def with_files(self, new: Sequence[File]) -> Sources:
        """Newer files are read by the schema. One of another kind changes what there is to decide."""
        if len(new) == 1 and (side := self._sheet_like(new[0])) and self.schema:
            # One workbook held both sides, and a newer table replaces just the sheet that it is like.
            other: Side = "left" if side == "right" else "right"
            stays = replace(self.stated.part(other), sheets=self.schema.part(other).sheets)
            both = self.files[0]._replace(holds=other), new[0]._replace(holds=side)
            return replace(self, files=both, stated=self.stated.with_part(other, stays), schema=None)
        files = tuple(joined(self.files, new) if self.files else with_parts(new))
        is_alike = {file.holds for file in files} == {file.holds for file in self.files}
        return replace(self, files=files, schema=self.schema if is_alike else None)

    def _sheet_like(self, new: File) -> Side | None:
        """The side whose sheet shares the most headers with a file of one table, if it shares several."""
        if len(self.files) != 1 or self.schema is None or not self.schema.right.sheets:
            return None
        if new.name == self.files[0].name or len(tables := new.corners()) != 1:
            return None
        header = set(tables[0].top_rows[0])
        shared = {side: len(header.intersection(self.schema.part(side).columns)) for side in SIDES}
        side = max(shared, key=shared.__getitem__)
        return side if shared[side] > 1 else None

    def holding(self, market: Market) -> Attempt:
        """With a market that came from Python in the place of any files."""
        written, given = redrawn(market, "order", 0), market.schema
        nouns = [noun.text if noun.given else "" for noun in arrays_of(market).roster.nouns]
        schema = Schema() if given is None else schemas.from_data(given, "the market's schema")
        schema = schema.stating(nouns=nouns) if any(nouns) else schema
        outcome = FilesAsRead(written, unapplied_rules=origin_of(market).unapplied is not None)
        return Attempt(replace(self, files=(), stated=Schema(), schema=schema), outcome)

    def read(self) -> Attempt:
        reading = Reading(self.stated)
        for file in (file for file in self.files if file.holds == "nothing"):
            reading.note("file-unused", name=file.name)
        parts = [[x.opened() for x in self.files if x.holds == part] or None for part in list(HOLDS)[:4]]
        try:
            if parts[0] is None:
                raise InputError(f"no file holds {HOLDS['left']}; choose one")
            market, schema, _, _, summary = understand(parts, self.stated, self.schema, log := reading.log)
        except InputError as error:
            if self.schema and not error.questions and has_code(error, *_OTHER_LAYOUT):
                return replace(replace(self, schema=None).read(), is_afresh=True)
            return Attempt(self, None, error, reading.log)
        skipped: dict[str, Sequence[int]] = {side: [*rows] for side, rows in log.skipped.items()}
        roles = [*dict.fromkeys(log.roles)]
        outcome = FilesAsRead(market, summary, log.unapplied_rules, roles, log.repeated, skipped)
        return Attempt(replace(self, stated=for_newer_files(reading), schema=schema), outcome)
