"""What saved work looks like, in each format. Mappings are lists of pairs, since a name may be a number.

The named tuples that are used here are saved as lists, so the order of their fields is part of the format.
"""

from datetime import datetime
from typing import Annotated, Any, Literal, TypeVar

import msgspec
from msgspec import Meta, Struct

from matchsway.analysis.reasons.cost_to_others import Cost
from matchsway.analysis.reasons.losses import LostPlace
from matchsway.analysis.reasons.provenance import How, Later
from matchsway.analysis.revision.causes import Change
from matchsway.market.market import TieBreak
from matchsway.market.matching import Given
from matchsway.market.names import Name
from matchsway.market.origin import ByColumn
from matchsway.questions.goals.levels import Best
from matchsway.season.amendments import AddedRule, Filling
from matchsway.season.timetables.state import Hold
from matchsway.support.checks import LARGEST_NUMBER

FORMAT = 3
Count = Annotated[int, Meta(ge=0, le=LARGEST_NUMBER)]
Seed = Annotated[int, Meta(ge=0)]
Places = list[tuple[Name, Name | None]]
Pairs = list[tuple[Name, Name]]
Holds = Literal["left", "right", "capacities", "supervisors", "nothing"]
Method = Literal["tie-rule", "ranks", "first", "fairest", "even"]  # the first is the lottery
Limited = Literal["right", "supervisor"]
_Shape = TypeVar("_Shape")


def checked(data: Any, shape: type[_Shape]) -> _Shape:
    """Raises a `ValueError` that says where the JSON differs from the shape."""
    try:
        return msgspec.convert(data, shape)
    except msgspec.ValidationError as error:
        raise ValueError(str(error)) from None


def as_json(value: Any) -> Any:
    """The text is left to Python's own module, which can write any name: half a surrogate pair too."""
    return msgspec.to_builtins(value, enc_hook=str.__str__)  # a message is a kind of text


class SavedHeading(Struct):
    format: int


class SavedFile(Struct):
    name: str
    holds: Holds
    base64: bytes


class SavedLatecomer(Struct):
    name: Name
    choices: list[Name]
    details: dict[str, str]


class SavedEntry(Struct, omit_defaults=True):
    time: str
    title: str
    reason: str
    effect: str
    changes: list[Change] = []
    told: list[Name] = []
    publishes: bool = False

    def __post_init__(self) -> None:
        datetime.fromisoformat(self.time)


class SavedTimetables(Struct):
    assignment: list[Given]
    holds: list[Hold]
    chosen: list[Given]
    told: list[Given]
    adopted: list[Given] | None


class SavedAllocation(Struct, kw_only=True):
    """With all that the organiser has set. The work and each of its copies have one, from format 2 on."""

    files: list[SavedFile] | None = None  # None in a copy that has the work's own
    ties: TieBreak
    seed: Seed
    method: Method | None
    allocation: Pairs
    favoured: Pairs | None
    capacities: list[tuple[Name, Count]]
    supervisors: list[tuple[Name, Count]]
    minimums: list[tuple[Limited, Name, Count]]
    withdrawn: list[Name]
    late: list[SavedLatecomer]
    opened: Pairs
    pins: Places
    moves: Places
    displaced: list[tuple[Name, Places]]
    # From format 3 on.
    added: list[AddedRule] = []
    filling: Filling | None = None
    filled: Pairs = []
    closed: Pairs = []
    timetables: SavedTimetables | None = None


# Format 1, of release d4719d0.


class SavedWork1(Struct):
    files: list[SavedFile]
    options: dict[str, Any]
    ties: TieBreak
    seed: Seed
    allocation: Pairs
    favoured: Pairs | None
    capacities: list[tuple[Name, Count]]
    pins: Places
    moves: Places


class SavedFormat1(Struct):
    workbench: SavedWork1


# Format 2, of release e352a2b.


class SavedState2(SavedAllocation, kw_only=True):
    options: dict[str, Any]
    revised: bool  # since it was first published


class SavedCopy2(SavedState2, kw_only=True):
    name: str


class SavedWork2(SavedState2, kw_only=True):
    told: Places | None
    log: list[SavedEntry]
    copies: list[SavedCopy2]


class SavedFormat2(Struct):
    workbench: SavedWork2


# Format 3.


class SavedRecipe(Struct):
    objective: Best
    seed: Seed
    effort: float | None
    repeatable: bool
    program: str
    held: Places
    fingerprint: str


class SavedExceptions(Struct):
    """The part of a provenance that changes from step to step."""

    later: list[tuple[Name, Later]]
    by_hand: Places
    losses: list[tuple[Name, list[LostPlace]]]


class SavedProvenance(SavedExceptions):
    usual: How | None
    costs: list[tuple[Name, list[tuple[Name, Cost]]]]
    recipe: SavedRecipe | None


class SavedMemory(Struct):
    as_told: str
    adopted: Places
    absent_pins: Places
    absent_moves: Places
    excused: list[tuple[Limited, Name, str, Count]]
    tellings: Count
    provenance: SavedExceptions


class SavedState(SavedAllocation, kw_only=True):
    stated: Any  # these two are schemas, which have a reader of their own
    schema: Any
    drawn_as: list[tuple[Name, str]]
    outcome: Count  # its place among the file's `outcomes`
    provenance: SavedProvenance


class SavedCopy(SavedState, kw_only=True):
    name: str


class SavedWork(SavedState, kw_only=True):
    told: Places | None
    memory: SavedMemory
    log: list[SavedEntry]
    copies: list[SavedCopy]


class SavedWaiting(Struct):
    files: list[SavedFile]
    ties: TieBreak
    seed: Seed
    stated: Any
    schema: Any
    drawn_as: list[tuple[Name, str]]
    afresh: bool
    renamed: Pairs
    gone: list[Name]


class SavedMarket(Struct, omit_defaults=True):
    """The arguments of `SavedMarket`, which checks what they say."""

    left: list[tuple[Name, list[Name | list[Name]]]] = []
    right: list[tuple[Name, list[Name | list[Name]]]] = []
    capacities: list[tuple[Name, Count]] = []
    rules_by_name: dict[str, list[tuple[Name, Any]]] = {}  # those that are mappings
    rules_listed: dict[str, list[Any] | Count] = {}


Numbers = list[Count]
Numbered = tuple[Numbers, Numbers, list[Annotated[int, Meta(ge=0, le=2**62)]]]
Whole = list[Annotated[int, Meta(ge=-(2**62), le=2**62)]]


class SavedRecords(Struct):
    headers: list[str]
    rows: list[tuple[Name, Count]]
    start: Numbers
    column: Numbers
    code: Numbers
    texts: list[str]
    identities: Numbers
    limits: Numbers
    names: Numbers
    own_names: list[tuple[Name, str]]


class SavedOutcome(Struct):
    """What the files were read as. The values of type `Any` are messages."""

    market: SavedMarket
    drawn_as: list[tuple[Name, str]]
    named: list[tuple[Name, Count]]
    notices: list[Any]
    inputs: list[Any]
    unreturned: tuple[Numbers, Numbers]
    priorities: tuple[list[tuple[str, bool, Whole, list[str]]], Numbered | None, Whole] | None
    ratings: tuple[list[str], list[Name], list[Name], Numbered] | None
    records: dict[Literal["left", "right"], SavedRecords]
    unapplied: SavedMarket | None
    set_by_hand: dict[str, Count]
    summary: list[Any]
    unapplied_rules: bool
    roles: list[tuple[Any, Any, Any, Any, Literal["left", "right", "capacities", "supervisors"] | None, Any]]
    repeated: list[tuple[str, list[str], Numbers, str]]
    skipped: dict[str, Numbers]
    by_column: list[ByColumn] = []


class SavedFormat3(Struct):
    workbench: SavedWork | None  # None if the very first files await an answer
    outcomes: list[SavedOutcome]
    waiting: SavedWaiting | None = None
