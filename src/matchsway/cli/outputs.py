"""The options that save an answer's market, its matching, or everyone's result."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Mapping, Sequence

from matchsway.analysis.results_file import RESULT_FORMATS, Results, seconds_to_write, write_results
from matchsway.cli import actions, inputs
from matchsway.cli.answer import tell_unapplied
from matchsway.cli.terminal import tell
from matchsway.formats.writing.writers import (
    MARKET_FORMATS,
    MATCHING_FORMATS,
    format_of,
    write_market,
    write_matching,
)
from matchsway.market.market import Market
from matchsway.market.names import Name
from matchsway.solving.engine.answer import Answer
from matchsway.support.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the answer").add_argument
    add("--write-market", metavar="FILE", help="save the edited market")
    add("--write-matching", metavar="FILE", help="save its matching (.csv or .json)")
    inputs.add_json(parser)


def check(
    args: argparse.Namespace, read: Sequence[str | None] = (), written: Sequence[str | None] = ()
) -> None:
    read = [*read, *actions.price_files(args).values()]
    inputs.check_outputs(args, [args.write_market, args.write_matching, *written], read)
    for path, formats in ((args.write_market, MARKET_FORMATS), (args.write_matching, MATCHING_FORMATS)):
        format_of(path or "", formats)


def write(args: argparse.Namespace, market: Market, answer: Answer) -> None:
    """Files come before printing, which a closed pipe can cut short."""
    if not market.has_timetables:
        tell_unapplied(market, answer.matching)
    if not (args.write_market or args.write_matching):
        return
    if answer.market is None or answer.assignment is None:
        tell("notice: there is no answer, so no file was written")
        return
    if args.write_market:
        write_market(args.write_market, answer.market)
    if args.write_matching:
        write_matching(args.write_matching, answer.assignment, answer.market)


def configure_results(parser: argparse.ArgumentParser, timetables: bool = True) -> None:
    parser.add_argument("--write-matching", "--output", "-o", metavar="FILE", help="save it (.csv or .json)")
    parser.add_argument(
        "--write-results", metavar="FILE", help="everyone's own columns, place and reason (.csv or .xlsx)"
    )
    parser.set_defaults(write_timetables=None)
    if timetables:
        about = "with several places each: a page to print, by class (.html)"
        parser.add_argument("--write-timetables", metavar="FILE", help=about)


def check_results(
    args: argparse.Namespace, read: Sequence[str | None], written: Sequence[str | None] = ()
) -> None:
    inputs.check_outputs(
        args, [args.write_matching, args.write_results, args.write_timetables, *written], read
    )
    for path, formats in ((args.write_matching, MATCHING_FORMATS), (args.write_results, RESULT_FORMATS)):
        format_of(path or "", formats)


def check_for(args: argparse.Namespace, market: Market) -> None:
    """What can be told only once the market is read."""
    if args.write_timetables and not market.has_timetables:
        raise InputError("--write-timetables needs several places each, or periods; see --takes")


def seconds_to_save(args: argparse.Namespace, market: Market) -> float:
    return (
        seconds_to_write(market, format_of(args.write_results, RESULT_FORMATS, "csv"))
        if args.write_results
        else 0
    )


def save_results(
    args: argparse.Namespace,
    market: Market,
    matching: Mapping[Name, Name] | None,
    results: Callable[[], Results],
) -> None:
    tell_unapplied(market, matching)
    if matching is None:
        if args.write_matching or args.write_results:
            tell("notice: there is no allocation, so no file was written")
        return
    if args.write_matching:
        write_matching(args.write_matching, matching, market)
    if args.write_results:
        for notice in write_results(args.write_results, results()):
            tell(f"notice: {notice}")
