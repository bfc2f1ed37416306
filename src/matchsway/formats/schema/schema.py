"""The schema: all that there is to decide about some files, short of their content."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Literal, TypeAlias, get_args

from matchsway.formats.schema.options import ReadingOption, declared
from matchsway.formats.words.spelling import folded
from matchsway.formats.words.vocabulary import is_called
from matchsway.market.names import SIDES, Side
from matchsway.market.nouns import Nouns
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted

# What a source holds. "places" are capacities inside the market's own workbook or object.
Holder: TypeAlias = Literal["left", "right", "places", "capacities", "supervisors"]
HOLDERS: tuple[Holder, ...] = get_args(Holder)

ROLES = {  # each as a menu says it
    "name": "Name",
    "id": "Address or number",
    "contact": "Address, perhaps shared",
    "choice": "A choice",
    "ranking": "Whole ranking",
    "ticked": "Ticked, in no order",
    "capacity": "Places",
    "minimum": "Minimum to run",
    "must-run": "Must run",
    "supervisor": "Supervisor",
    "supervisor-capacity": "Supervisor's limit",
    "supervisor-minimum": "Supervisor's minimum",
    "quota": "Most of one kind",
    "quota-least": "Fewest of one kind",
    "admits": "Open only to",
    "admits-from": "Open from",
    "admits-to": "Open up to",
    "together": "Together with",
    "team": "Team",
    "apart": "Not with",
    "takes": "How many they take",
    "period": "Offered in these periods",
    "runs": "How often it can run",
    "veto": "Refused",
    "high-first": "Priority, highest first",
    "low-first": "Priority, lowest first",
    "ignore": "Does not count",
    "unused": "Not used",  # unlike "ignore", it gets a notice if it looks as though it should count
}
IN_DOUBT = "in doubt"  # the role of a column until detection has judged it, or a question is answered
LIST_ROLES = ("choice", "ranking", "ticked")
MASTER_ROLES = ("high-first", "low-first")
ORDERED_ROLES = (("name",), LIST_ROLES, MASTER_ROLES)  # among the columns of each group, the order counts
LIMIT_ROLES = ("minimum", "must-run", "supervisor", "supervisor-capacity", "supervisor-minimum")
CATEGORY_ROLES = ("quota", "quota-least", "admits", "admits-from", "admits-to")  # by a column of the people
COMPANION_ROLES = ("together", "team", "apart")  # beside the people, where the others are beside the places
RULE_ROLES = (*LIMIT_ROLES, *CATEGORY_ROLES, *COMPANION_ROLES)
TIMETABLE_ROLES = ("takes", "period", "runs")  # asked for apart from the rules
IDENTITY_ROLES = ("id", "contact")
IDLE_ROLES = ("ignore", "unused", IN_DOUBT)
TABLE_LAYOUTS = {
    "choices": "columns of choices",
    "long": "a row for each wish",
    "table": "a table of numbers",
    "grid": "a form's grid",
    "names": "only names",
}
OTHER_LAYOUTS = (
    "both",  # long rows with a column of sides
    "keys",  # JSON, YAML or a dictionary
    "colons",
    "glasgow",
    "preflib",
    "listed",  # a right side with no source: its agents are whatever the left side lists
    "capacities",  # a right side whose only source is its capacities
)
PEOPLE = {
    "latest": "One person; the latest answer counts",
    "earlier": "One person; the latest answer with choices counts",
    "apart": "Different people",
}
COLUMNS = ReadingOption(
    "pairs",
    "the menu above each column",
    f"what a column or key holds: {', '.join(ROLES)}",
    "HEADER=ROLE",
    ROLES,
    ("", "headers to roles"),
    usual=True,
    name="columns",
)


@dataclass(frozen=True)
class Part:
    """How one source is read, or one side of a source that has both."""

    sheets: str | None = declared(
        "word", "The sheets of a workbook", "the sheets of a workbook", "LEFT,RIGHT"
    )
    key: str | None = None  # of the side, in an object that has both
    side_column: str | None = None  # of a table that has both,
    marked: str | None = None  # and what this side's rows have in it
    export: str | None = None  # the well-known form that it came from
    spaced: bool = False  # the cells are parted by spaces
    cornerless: bool = False  # the header has no cell above the names
    turned: bool = False  # each list runs down a column
    layout: str | None = declared("word", "The layout", ", ".join(TABLE_LAYOUTS), "KIND", TABLE_LAYOUTS)
    header: str | None = declared(
        "word",
        "The row of the header, or none",
        "the number of the header's row, or none",
        "ROW",
        pattern=(r"none|[1-9]\d{0,8}", "the number of a row, or none"),
    )
    titles: bool = False  # any rows above the table are titles: each gets a notice, and may hold capacities
    rows: str | None = declared(
        "word",
        "In a table of numbers, the rows are",
        "whose names a table's first column holds: left or right",
        "SIDE",
        {"left": "those who choose", "right": "what they choose from"},
    )
    numbers: str | None = declared(
        "word",
        "Numbers are",
        "ranks or scores",
        "KIND",
        {"ranks": "ranks: 1 is best", "scores": "scores: the highest is best"},
    )
    by_number: bool = False  # PrefLib's alternatives go by their numbers
    name_column: str | None = declared(
        "word", "The column of names", "the column with the agents' names, or none", "HEADER"
    )
    time: str | None = None  # the column that says when each row was sent
    skip_rows: str | None = declared(
        "word",
        "Rows to skip",
        "such as '3 5-7,' for the left file; none skips not even totals",
        "ROWS",
        pattern=(r"none|(\d{1,9}(-\d{1,9})?( +|$))+", "numbers of rows such as '3 5-7,', or none"),
    )
    # What `skip_rows` becomes, since a number means another row in a newer file: the text of each, with
    # which of the rows that have this text are meant.
    skipped: Mapping[str, Sequence[int]] = field(default_factory=dict)
    repeats: str | None = declared(
        "word",
        "Rows with one name",
        "rows with one name: latest, apart (different people) or add (one list)",
        "HOW",
        {"latest": "the latest counts", "apart": "are different people", "add": "add up to one list"},
    )
    unlisted: str | None = declared(
        "word",
        "Those not listed come",
        "partners that a side did not list are acceptable, tied at the end",
        "last",
        {"last": "last"},
        usual=True,
    )
    nouns: str | None = declared(
        "word",
        "Call them",
        "what sentences call the agents, such as student,project",
        "LEFT,RIGHT",
        usual=True,
    )
    columns: Mapping[str, str] = field(default_factory=dict)  # the role of each; choices best first
    periods: Mapping[str, str] = field(default_factory=dict)  # of the columns that are each for one

    @cached_property
    def roles(self) -> dict[str, tuple[str, int]]:
        """By folded header: the role, and its place among the `columns`."""
        return {folded(key): (role, turn) for turn, (key, role) in enumerate(self.columns.items())}

    def named(self, *roles: str) -> list[str]:
        return [key for key, role in self.columns.items() if role in roles]

    def giving(self, roles: Mapping[str, str]) -> Part:
        """With these roles, in this order, after all others."""
        given = set(map(folded, roles)) if self.columns else ()
        others = {key: role for key, role in self.columns.items() if folded(key) not in given}
        return replace(self, columns=others | dict(roles))


@dataclass(frozen=True)
class Schema:
    left: Part = field(default_factory=Part)
    right: Part = field(default_factory=Part)
    places: Part = field(default_factory=Part)
    capacities: Part = field(default_factory=Part)
    supervisors: Part = field(default_factory=Part)
    unused_sheets: tuple[str, ...] = ()  # any other that no part names gets a notice
    # Roles that were given without saying in which source. They count before those of the parts.
    columns: Mapping[str, str] = field(default_factory=dict, metadata={"option": COLUMNS})
    rules: bool | None = declared(
        "switch",
        "Apply the rules in the files",
        "apply the columns that state rules: minimums, supervisors, quotas, eligibility and teams",
        usual=True,
    )
    quota: Mapping[str, str] = declared(
        "pairs",
        "a quota",
        "at most N of each value of this column in every group; also 2-6, 2- for at least, and COLUMN:VALUE",
        "COLUMN=N",
        pattern=("", "the people's columns to limits"),
        usual=True,
    )
    categories: Mapping[str, str] = declared(
        "pairs",
        "your answer about what a rule goes by",
        "the people's column that a rule beside the places goes by, or COLUMN:VALUE",
        "HEADER=COLUMN",
        pattern=("", "the places' headers to the people's"),
    )
    unreturned: str | None = declared(
        "word",
        "A wish to be together that is not returned",
        "whether a wish to be together that is not returned counts (the default): count or ignore",
        "HOW",
        {"count": "counts", "ignore": "is ignored"},
    )
    teams: Mapping[str, str] = declared(
        "pairs",
        "your answer about a team",
        "whether the team that has this person is kept together: keep or part",
        "NAME=ANSWER",
        {"keep": "Kept together", "part": "Placed one by one"},
        ("", "names to what becomes of their teams"),
    )
    takes: int | None = declared(
        "count", "Places that each takes", "each takes up to so many places", "N", usual=True, least=1
    )
    several: bool | None = declared(
        "yes-no",
        "Each takes several places",
        "whether each takes several places, as many as the files say or one in each period",
    )
    periods: tuple[str, ...] = declared(
        "order", "The periods, in order", "a period, if no column names them; repeat it, in order", "NAME"
    )
    period_of: Mapping[str, str] = declared(
        "pairs",
        "the period above each column",
        "the period that a column of choices, or of ticks beside the places, is for; or all",
        "HEADER=PERIOD",
        pattern=("", "headers to periods"),
    )
    default_capacity: int | None = declared(
        "count", "Places where none is given", "places of each that has no other number", "N", usual=True
    )
    cancelled: tuple[str, ...] = declared(
        "words",
        "Cancelled, though some list them",
        "it has no places, and needs no row of its own",
        "NAME",
        usual=True,
    )
    unranked: tuple[str, ...] = declared(
        "words", "Words that mean not ranked", "a word or number that means not ranked", "WORD"
    )
    ticks: tuple[str, ...] = declared(
        "order", "Words that mean acceptable", "a word that means acceptable; repeat it, best first", "WORD"
    )
    spellings: Mapping[str, str] = declared(
        "pairs",
        "your answer about a misspelt name",
        "what a name in the lists stands for",
        "WRITTEN=MEANING",
        pattern=("", "names as written to names as meant"),
    )
    people: Mapping[str, str] = declared(
        "pairs",
        "the menu beside each name",
        f"what the rows with this name or address are: {', '.join(PEOPLE)}",
        "NAME=ANSWER",
        PEOPLE,
        ("", "names or addresses to what their rows are"),
    )
    accept_zero: bool = declared(
        "flag", "A score of 0 is acceptable", "a score of 0 is acceptable", usual=True
    )
    capacity_column: bool | None = declared(
        "yes-no", "A number of places follows each name", "whether a capacity follows each right name"
    )
    encoding: str | None = declared(
        "word", "The text encoding", "of files that are not Unicode, such as cp1250", "NAME"
    )
    strict: bool = declared(
        "flag", "Refuse a file rather than tidy it", "make every repair an error", usual=True
    )

    def part(self, holder: Holder) -> Part:
        part: Part = getattr(self, holder)
        return part

    def with_part(self, holder: Holder, part: Part) -> Schema:
        return replace(self, **{holder: part})  # type: ignore[arg-type]

    @property
    def given_nouns(self) -> Nouns:
        return Nouns().replaced([self.left.nouns, self.right.nouns])

    def stating(self, **options: Any) -> Schema:
        """With these options of `read_market` filled in.

        >>> Schema().stating(header="2,", unranked=99).left.header
        '2'
        """
        schema = self
        for name, value in options.items():
            if name not in OPTIONS:
                raise TypeError(f"read_market() got an unexpected keyword argument {name!r}")
            if value is not None:
                schema = schema._with(OPTIONS[name], value)
        if both := set(map(folded, schema.unranked)) & set(map(folded, schema.ticks)):
            raise InputError(f"{quoted(min(both))} cannot be both --unranked and --ticks")
        return schema

    def overlaid(self, other: Schema) -> Schema:
        """With all that the other states."""
        schema = self
        for name, option in OPTIONS.items():
            value = (
                [getattr(other.part(side), name) for side in SIDES]
                if option.per_side
                else getattr(other, name)
            )
            if value is not None and (value or option.kind in ("switch", "yes-no", "count")):
                schema = schema._with(option, value)
        if self.right.layout == "capacities":
            schema = schema.with_capacities_as_right()
        for side in SIDES:
            column = other.part(side).name_column
            if column not in (None, "none") and self.part(side).header:
                schema = schema.stating(columns={f"{side}:{column}": "name"})
        return schema

    def with_capacities_as_right(self) -> Schema:
        """For a right side that has no other source: what is stated of its rows goes for theirs."""
        right, own = self.right, self.capacities
        rows: dict[str, Any] = {
            x: getattr(right, x) or getattr(own, x) for x in ("header", "skip_rows", "skipped")
        }
        own = replace(own, titles=own.titles and not right.header, **rows)
        return replace(self, capacities=own, right=replace(right, header=None, skip_rows=None, skipped={}))

    def _with(self, option: ReadingOption, value: Any) -> Schema:
        name, schema = option.name, self
        if name == "nouns":
            value = [noun.text if noun.given else None for noun in Nouns().replaced(value)]
        if not option.per_side:
            new, old = option.checked(value), getattr(self, name)
            if option.kind == "pairs":  # in the order in which they were last given
                new = {key: each for key, each in old.items() if key not in new} | new
            elif option.kind == "words":
                new = (*old, *new)
            elif option.kind == "order":
                new = new or old
            changes: dict[str, Any] = {name: new}
            schema = replace(self, **changes)
            return schema._without_overruled() if name == "columns" else schema
        for side in SIDES:
            if word := option.of_side(value, side):
                schema = schema.with_part(side, replace(schema.part(side), **{name: option.checked(word)}))
        return schema

    def _without_overruled(self) -> Schema:
        """A column of names or of capacities that the user states also takes the place of a part's own."""
        schema, given = self, {key: role for key, (role, _) in self.given_roles.items()}
        for holder in HOLDERS:
            part, prefix = self.part(holder), f"{prefix_of(holder)}:"
            mine = {key.removeprefix(prefix): role for key, role in given.items() if key.startswith(prefix)}
            if holder != "supervisors":
                mine |= {key: role for key, role in given.items() if key in part.roles}
            taken = {"name", "capacity"} & set(mine.values())
            kept = {
                key: "unused" if x in taken else x
                for key, x in part.columns.items()
                if folded(key) not in mine
            }
            schema = schema.with_part(holder, replace(part, columns=kept))
        return schema

    @cached_property
    def given_roles(self) -> dict[str, tuple[str, int]]:
        """As `Part.roles`, for the `columns` that were given for any source."""
        return Part(columns=self.columns).roles

    @property
    def states_a_name(self) -> bool:
        """Whether the user has given some column the role of the names."""
        return "name" in self.columns.values()

    def rules_go_by(self, header: str) -> bool:
        """Whether a rule that is applied goes by this one of the people's columns."""
        named = (
            x for text in (*self.quota, *self.categories.values()) for x in (text, text.rpartition(":")[0])
        )
        return self.wants_rules and any(is_called(header, name) for name in named if name)

    @property
    def wants_rules(self) -> bool:
        """To give a column the role of a rule is to ask for the rules."""
        return bool(self.rules or self.quota) or any(role in RULE_ROLES for role in self.columns.values())

    @cached_property
    def wants_several(self) -> bool:
        """Whether people may take several places. Detection gives those roles only once they may."""
        parts = list(map(self.part, HOLDERS))
        if self.several or self.takes or self.periods or self.period_of or any(x.periods for x in parts):
            return True
        return any(
            role in TIMETABLE_ROLES
            for x in (self.columns, *(x.columns for x in parts))
            for role in x.values()
        )


def in_turn(roles: Mapping[str, str], turn: Callable[[str], float]) -> dict[str, str]:
    """The columns whose order counts are sorted among themselves. The others stay where they are."""
    keys = list(roles)
    for group in ORDERED_ROLES:
        mine = iter(sorted((key for key in keys if roles[key] in group), key=turn))
        keys = [next(mine) if roles[key] in group else key for key in keys]
    return {key: roles[key] for key in keys}


def side_of(holder: Holder) -> Side:
    """Of whose agents a source speaks."""
    return "left" if holder == "left" else "right"


def prefix_of(holder: Holder) -> str:
    """What the user writes before a header to say of which source it is, as in right:Name."""
    return holder if holder == "supervisors" else side_of(holder)


OPTIONS: dict[str, ReadingOption] = {
    each.name: each.metadata["option"]._replace(name=each.name, per_side=owner is Part)
    for owner in (Schema, Part)
    for each in fields(owner)
    if "option" in each.metadata
}
