"""The options that name a market, and the files and agents named beside it."""

from __future__ import annotations

import argparse
import time
from collections.abc import Iterable
from functools import cached_property, partial
from typing import Any, get_args

from matchsway.cli.terminal import tell
from matchsway.formats.companions.matchings import Written, matching_in, written_in
from matchsway.formats.companions.prices import Everyone, read_prices
from matchsway.formats.containers.sources import open_source
from matchsway.formats.markets import read_schema, understand
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import OPTIONS, Schema
from matchsway.formats.words.numbers import count
from matchsway.formats.writing.saving import check_destination
from matchsway.market.market import Market, TieBreak, arrays_of, redrawn
from matchsway.market.matching import Matching
from matchsway.market.messages import worded
from matchsway.market.names import Name, Party, Side
from matchsway.season.files.dropped import File
from matchsway.season.files.sources import Sources
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.flows.network import flow_seconds
from matchsway.support.checks import seconds, whole_number
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted

_ARGUMENTS: dict[str, dict[str, Any]] = {  # for each kind of option
    "word": {},
    "count": {"type": int},
    "yes-no": {"choices": ["yes", "no"]},
    **{kind: {"action": "store_true", "default": None} for kind in ("flag", "switch")},
    **{kind: {"action": "append"} for kind in ("words", "order", "pairs")},
}
_SEARCH_SECONDS = 30
_LEAST_SECONDS = 0.5  # left for the question, however long the files took


def add_market(parser: argparse.ArgumentParser, optional: bool = False) -> None:
    parser.add_argument(
        "market",
        metavar="MARKET",
        nargs="?" if optional else None,
        help="one file with both sides, or the left side's file",
    )
    parser.add_argument("right_file", metavar="RIGHT_FILE", nargs="?", help="the right side's file")
    usual = parser.add_argument_group("reading the market")
    add = usual.add_argument
    add("--capacities", metavar="FILE", help="places of each right agent (default 1)")
    add("--supervisors", metavar="FILE", help="their capacities, and any minimums, rankings and offers")
    add("--schema", metavar="FILE", help="how to read the files, as inspect --write-schema saved it")
    add("--set-capacity", action="append", metavar="NAME=N", help="what if it had this many places?")
    add(
        "--ties",
        choices=get_args(TieBreak),
        default="order",
        help="how ties are broken; tickets is a lottery that anyone can check",
    )
    add("--seed", type=int, default=0, metavar="N", help="for the lottery and the search")
    add_reading_options(parser, usual)


def add_reading_options(parser: argparse.ArgumentParser, usual: argparse._ActionsContainer) -> None:
    seldom = parser.add_argument_group("when a message asks for it (one value, or LEFT,RIGHT)")
    for option in OPTIONS.values():
        kind: dict[str, Any] = _ARGUMENTS[option.kind] | (
            {"metavar": option.metavar} if option.metavar else {}
        )
        (usual if option.usual else seldom).add_argument(option.flag, help=option.help, **kind)


def add_renaming(parser: argparse.ArgumentParser) -> None:
    add = partial(parser.add_argument, nargs="+", action="extend", default=[])
    add("--renamed", metavar="OLD=NEW", help="an earlier name that is spelt otherwise today")
    add("--gone", metavar="NAME", help="an earlier name that has left, though a new one is like it")


def renamed(args: argparse.Namespace) -> dict[str, str]:
    if bare := [word for word in args.renamed if "=" not in word]:
        raise InputError(f"--renamed takes OLD=NEW, not {quoted(bare[0])}")
    return {old: new for old, _, new in (word.partition("=") for word in args.renamed)}


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the complete answer as JSON")


def add_free_ties(parser: argparse._ActionsContainer) -> None:
    parser.add_argument("--free-ties", action="store_true", help="any tie-break will do")


def add_enquiry(parser: argparse.ArgumentParser) -> None:
    add_free_ties(parser)
    parser.add_argument(
        "--candidates", nargs="+", action="extend", metavar="NAME", help="absent, but could be added"
    )
    parser.add_argument(
        "--time-limit", type=float, default=60, metavar="S", help="for the whole command (default 60)"
    )
    add_json(parser)


def add_workers(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="local processes")
    parser.add_argument("--cluster", metavar="ADDRESS", help="of a Dask scheduler")


def add_allowance(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--time-limit", type=float, metavar="S", help=f"for the whole command (default {_SEARCH_SECONDS})")
    add(
        "--effort",
        type=float,
        metavar="N",
        help="about N seconds of work, which gives the same answer every time",
    )


def check_outputs(
    args: argparse.Namespace, outputs: Iterable[str | None], read: Iterable[str | None] = ()
) -> None:
    """Refuse before the work starts, not after it."""
    taken = [
        path
        for path in (args.market, args.right_file, args.capacities, args.supervisors, args.schema, *read)
        if path
    ]
    for path in filter(None, outputs):
        check_destination(path, taken)
        taken.append(path)


def settings(words: Iterable[str] | None, flag: str, form: str, values: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for word in words or ():
        key, equals, value = word.rpartition("=")
        if not equals:
            raise InputError(f"{flag} takes {form}, not {quoted(word)}")
        if found.setdefault(key, value.strip()) != value.strip():
            raise InputError(f"{flag} gives {quoted(key)} two {values}")
    return found


def stated_schema(args: argparse.Namespace) -> Schema:
    return Schema().stating(**reading_options(args))


def reading_options(args: argparse.Namespace) -> dict[str, Any]:
    options = {}
    for name, option in OPTIONS.items():
        value = getattr(args, name)
        if value is not None and option.kind == "pairs":
            value = settings(value, option.flag, option.metavar, f"{option.noun}s")
        options[name] = value == "yes" if value and option.kind == "yes-no" else value
    return {name: value for name, value in options.items() if value is not None}


def sources(args: argparse.Namespace) -> Sources:
    """For a season, which keeps the files themselves."""
    paths = {
        "left": args.market,
        "right": args.right_file,
        "capacities": args.capacities,
        "supervisors": args.supervisors,
    }
    known = None if args.schema is None else read_schema(args.schema)
    files = tuple(File.at(path, part) for part, path in paths.items() if path)
    return Sources(files, stated_schema(args), args.ties, whole_number(args.seed, "the seed", 0, None), known)


def capacities_set(args: argparse.Namespace, market: Market, reading: Reading) -> dict[Any, int]:
    capacities, everyone = dict[Any, int](), Everyone(market)
    for setting in args.set_capacity or ():
        word, equals, number = setting.rpartition("=")
        if not equals:
            raise InputError(f"--set-capacity takes NAME=N, not {quoted(setting)}")
        name = everyone.holder(word, "--set-capacity", reading)
        if name in capacities:
            raise InputError(f"--set-capacity names {quoted(word)} twice")
        capacities[name] = count(number.strip(), "--set-capacity", f"the capacity of {quoted(word)}", 0)
    return capacities


class Inputs:
    """Everything that one command reads. Notices wait until all of it is read, so an error stands alone."""

    def __init__(self, args: argparse.Namespace) -> None:
        self._started = time.monotonic()
        stated = stated_schema(args)
        self.reading = Reading(stated)
        sources = args.market, args.right_file, args.capacities, args.supervisors
        known = None if args.schema is None else read_schema(args.schema)
        self.understood = understand(sources, stated, known, self.reading.log)
        self.market = redrawn(self.understood.market, args.ties, args.seed)
        if args.set_capacity:
            self.market = self.market.with_capacities(capacities_set(args, self.market, self.reading))

    def tell_notices(self) -> None:
        for line in self.understood.summary:
            tell(f"read: {line}")
        for notice in self.reading.log.notices:
            tell(f"notice: {self.worded(notice)}")

    def worded(self, message: str) -> str:
        return worded(message, arrays_of(self.market).roster.nouns)

    def matching(self, path: str, overfill: bool = False) -> Matching:
        return matching_in(
            open_source(path, "the matching", self.reading), self.market, self.reading, overfill
        )

    def written(self, path: str, overfill: bool = False) -> Written:
        return written_in(
            open_source(path, "the matching", self.reading), self.market, self.reading, overfill
        )

    def kept(self, path: str | None) -> Matching | None:
        """The pairs of `--keep`."""
        if path is None:
            return None
        matching, blank, _ = self.written(path)
        if blank:
            self.reading.note("only-placed-are-held", path, names=blank)
        return matching

    def prices(self, path: str, per_pair: bool) -> dict[Any, int]:
        return read_prices(path, self.market, per_pair, self.reading)

    def time_left(self, time_limit: float) -> float:
        """A time limit is for the whole command, and reading the files has used some of it."""
        allowed = seconds(time_limit)
        return max(allowed - (time.monotonic() - self._started), min(allowed, _LEAST_SECONDS))

    def allowance(self, time_limit: float | None, effort: float | None, saving: float) -> Allowance:
        """For a search that is followed by so many seconds of `saving`."""
        if effort is not None and time_limit is not None:
            tell("notice: --effort takes the place of --time-limit, so the clock sets no limit")
        left = self.time_left(_SEARCH_SECONDS if time_limit is None else time_limit)
        # A file is no reason to go without the flow, which often is the whole search.
        least = min(left, _LEAST_SECONDS + flow_seconds(arrays_of(self.market).lists.n_pairs))
        if effort is None and saving > left + _LEAST_SECONDS:
            tell(
                f"notice: the results file takes about {saving:.0f} s to write, which is over the time limit"
            )
        return Allowance.of(max(left - saving, least), effort)

    def enquiry(self, args: argparse.Namespace) -> dict[str, Any]:
        """The arguments that `explain` and `audit` share."""
        return {
            "candidates": self.agents(args.candidates or (), "--candidates"),
            "time_limit": self.time_left(args.time_limit),
            "seed": args.seed,
            "free_ties": args.free_ties,
        }

    @cached_property
    def _everyone(self) -> Everyone:
        return Everyone(self.market)

    def name(self, word: str, side: Side, where: str) -> Name:
        return self._everyone.find(word, where, self.reading, side)[1]

    def agents(self, words: Iterable[str], where: str, side: Side | None = None) -> list[tuple[Party, Name]]:
        """Each word is an agent, or several with commas between them."""
        found = []
        for word in words:
            try:
                found.append(self._everyone.find(word, where, self.reading, side))
            except InputError:
                if "," not in word:
                    raise
                found += self.agents(filter(None, map(str.strip, word.split(","))), where, side)
        return found
