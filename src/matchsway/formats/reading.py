"""One pass over some files: the schema that it goes by, and a log of what there is to tell.

Nothing is decided in here. Detection makes a new `Reading` for each thing that it settles, with the same log.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from matchsway.formats.asking import ReadingAnswer, ReadingQuestion, fault
from matchsway.formats.schema.schema import HOLDERS, Holder, Part, Schema, prefix_of
from matchsway.formats.words.spelling import folded
from matchsway.market.messages import Message
from matchsway.market.names import SIDES, Side
from matchsway.support.wording import quoted

_LAST = 10**9  # a turn after those of any part


class Role(NamedTuple):
    """What a column, a key, a line or a sheet was taken for."""

    source: str
    kind: str  # such as "column", or "row 3"
    key: str  # what the schema calls it; blank for what can have no role there
    header: str
    holder: Holder | None
    said: str  # in words

    @property
    def item(self) -> str:
        return f"{self.kind} {quoted(self.header)}" if self.header else self.kind


class Repair(NamedTuple):
    problem: Message  # with the place of the first
    times: int
    about: tuple[str, ...] = ()  # the people whom it concerns, who are all named

    @property
    def notice(self) -> Message:
        code, values = self.problem.code, self.problem.values
        return Message(
            "repair",
            about=Message("about-people", names=self.about) if self.about else "",
            times=self.times,
            problem=self.problem.at(""),
            remedy=Message(f"{code}-remedy", **values),
            first=self.problem.where,
        )


class Repeated(NamedTuple):
    """Rows with one name or address, and what they were taken for."""

    key: str  # for the option `people`
    names: tuple[str, ...]
    rows: tuple[int, ...]
    taken_for: str  # one of the answers of that option


@dataclass
class Log:
    repairs: dict[str, Repair] = field(default_factory=dict)
    notes: dict[Message, None] = field(default_factory=dict)
    roles: list[Role] = field(default_factory=list)
    questions: list[ReadingQuestion] = field(default_factory=list)
    repeated: list[Repeated] = field(default_factory=list)
    skipped: dict[Holder, dict[int, tuple[str, int]]] = field(default_factory=dict)  # by number: text, which
    heeded: set[tuple[str, str]] = field(default_factory=set)  # options that had an effect, with any key
    unapplied_rules: bool = False  # some were recognised, and not asked for
    signs_of_several: dict[str, str] = field(default_factory=dict)  # headers, each with its source
    glimpses_of_several: dict[str, str] = field(
        default_factory=dict
    )  # the same, in any layout that was tried
    agents: Mapping[Side, Sequence[str]] = field(default_factory=dict)  # for picking one that was meant
    schema: Schema | None = None  # as far as it had got, if the files were refused

    @property
    def notices(self) -> list[Message]:
        return [*(repair.notice for repair in self.repairs.values()), *self.notes]


@dataclass(frozen=True)
class Reading:
    schema: Schema = field(default_factory=Schema)
    log: Log = field(default_factory=Log)

    @classmethod
    def of(cls, **options: Any) -> Reading:
        return cls(Schema().stating(**options))

    def by(self, holder: Holder, part: Part) -> Reading:
        return Reading(self.schema.with_part(holder, part), self.log)

    def deciding(self, holder: Holder, **settled: Any) -> Reading:
        return self.by(holder, replace(self.schema.part(holder), **settled))

    def trial(self) -> Reading:
        """For a reading that may be thrown away: nothing is told."""
        return Reading(replace(self.schema, strict=False) if self.schema.strict else self.schema)

    def heed(self, option: str, key: str = "") -> None:
        self.log.heeded.add((option, key))

    def heed_column(self, header: str, holder: Holder | None = None) -> None:
        if given := self._given(header, holder):
            self.heed("columns", given)

    def _given(self, header: str, holder: Holder | None) -> str | None:
        """The folded key under which the user gave a header a role, without saying in which part."""
        if not (given := self.schema.given_roles):
            return None
        sides = SIDES if holder is None else [prefix_of(holder)]
        for key in map(folded, [*(f"{side}:{header}" for side in sides), header]):
            # Other files have columns of names and capacities too.
            is_meant = holder != "supervisors" or key != folded(header) or _suits_supervisors(given, key)
            if key in given and is_meant:
                return key
        return None

    def stated(self, header: str, holder: Holder | None) -> str | None:
        return None if (key := self._given(header, holder)) is None else self.schema.given_roles[key][0]

    def standing(self, key: str, holder: Holder | None, header: str = "") -> tuple[str, int] | None:
        """A column's role, and its turn among those with that role. Its `header` may differ from its key."""
        if holder is None:
            own = next(filter(None, (self.schema.part(x).roles.get(folded(key)) for x in HOLDERS)), None)
        else:
            own = self.schema.part(holder).roles.get(folded(key))
        if not self.schema.columns:
            return own
        if (given := self._given(key, holder) or (header and self._given(header, holder))) and given:
            role, turn = self.schema.given_roles[given]
            return own if own and own[0] == role else (role, _LAST + turn)
        return own

    def told(self, key: str, holder: Holder | None, header: str = "") -> str | None:
        return found[0] if (found := self.standing(key, holder, header)) else None

    def period_of(self, key: str, holder: Holder, header: str = "") -> str:
        """The one period that a column is for, if any."""
        own, given = self.schema.part(holder).periods, self.schema.period_of
        if not (own or given):
            return ""
        stated = {folded(text): period for text, period in given.items()}
        for text in (folded(f"{x}{name}") for name in (key, header) for x in (f"{prefix_of(holder)}:", "")):
            if text in stated:
                self.heed("period_of", text)
                return stated[text].strip()
        return next((period for text, period in own.items() if folded(text) == folded(key)), "")

    def as_meant(self, text: str, known: Container[str]) -> str:
        """The known name that `spellings` gives for an unknown one. Any other text stays as it is."""
        if text in known or self.schema.spellings.get(text, text) not in known:
            return text
        self.heed("spellings", text)
        return self.schema.spellings[text]

    def is_unranked(self, text: str) -> bool:
        if found := bool(self.schema.unranked) and folded(text) in map(folded, self.schema.unranked):
            self.heed("unranked")
        return found

    def assign(
        self, source: str, kind: str, key: str, holder: Holder | None, said: str, header: str = ""
    ) -> None:
        """Logs what something was taken for. Its `header` is given if that is not its key."""
        self.log.roles.append(Role(source, kind, key, header or key, holder, said))
        for text in (key, header) if key and self.schema.columns else ():
            self.heed_column(text, holder)

    def repair(
        self, code: str, where: str, times: int = 1, /, about: Sequence[str] = (), **values: Any
    ) -> None:
        self._count(Repair(Message(code, where, **values), times, tuple(about)))

    def _count(self, repair: Repair) -> None:
        problem = repair.problem
        if self.schema.strict:
            raise fault("strict", problem.where, problem=problem.at(""))
        first = self.log.repairs.get(kind := f"{problem.code} {problem.values}", Repair(problem, 0))
        self.log.repairs[kind] = Repair(first.problem, first.times + repair.times, first.about + repair.about)

    def skip(self, code: str, source: str, spot: str) -> None:
        """A line that has content. `spot` is where it is in the source, such as "row 3"."""
        self.repair(code, f"{source}, {spot}")
        self.assign(source, spot, "", None, Message("skipped", problem=Message(code)))

    def note(self, code: str, where: str = "", /, **values: Any) -> None:
        """Something that the user should know, though nothing was mended."""
        self.log.notes[Message(code, where, **values)] = None

    def ask(self, code: str, where: str, answers: Iterable[ReadingAnswer], /, **values: Any) -> None:
        """Reading goes on, so that all questions come at once."""
        self.log.questions.append(ReadingQuestion(where, Message(code, **values), tuple(answers)))

    def absorb(self, log: Log) -> None:
        """Tells what an earlier trial has logged."""
        for repair in log.repairs.values():
            self._count(repair)
        self.log.roles += log.roles
        self.log.heeded |= log.heeded


def _suits_supervisors(given: dict[str, tuple[str, int]], key: str) -> bool:
    return key in given and given[key][0] in (
        "ignore",
        "supervisor",
        "supervisor-capacity",
        "supervisor-minimum",
    )
