"""Run a season step by step on one file, which is also that of serve --work."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple, get_args

from matchsway.analysis.results_file import RESULT_FORMATS, write_results
from matchsway.cli import inputs
from matchsway.cli.answer import show_letter
from matchsway.cli.progress import watching
from matchsway.cli.terminal import NO, YES, say, section, show_json, tell, verdict
from matchsway.formats.reading import Reading
from matchsway.formats.words.numbers import count
from matchsway.formats.writing.saving import check_destination
from matchsway.formats.writing.writers import format_of
from matchsway.market.market import TieBreak
from matchsway.market.rules.rule_set import SETS_OF_PEOPLE
from matchsway.pages.season_report import REPORT_SECONDS, write_report
from matchsway.pages.timetables import write_timetables
from matchsway.season.methods import EFFORT
from matchsway.season.monitor import SEARCH_SECONDS, Monitor
from matchsway.season.saving.work_file import WorkFile
from matchsway.season.season import Season, Step, saved
from matchsway.season.work import TIMETABLE_METHODS
from matchsway.solving.engine.result import FORMAT
from matchsway.support.checks import seconds
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted

_MOST_NAMED = 20  # for one entry of the log
_SETTINGS = {"nargs": "+", "action": "extend", "default": []}
_ARGUMENTS: dict[str, tuple[str, dict[str, Any]]] = {  # by the name under which a step finds it
    "person": ("person", {"metavar": "PERSON", "help": "a name, address or number"}),
    "people": ("people", {"metavar": "PERSON", "nargs": "+", "help": "a name, address or number"}),
    "place": ("place", {"metavar": "PLACE"}),
    "where": ("where", {"metavar": "PLACE", "nargs": "?", "help": "it need not be among their choices"}),
    "period": ("--period", {"metavar": "PERIOD", "help": "where places have periods"}),
    "when": ("when", {"metavar": "PERIOD"}),
    "instead_of": ("--instead-of", {"metavar": "PLACE", "help": "with several each: the one to give up"}),
    "by": ("--by", {"metavar": "HEADER", "help": "the people's column of classes"}),
    "no_place": ("--no-place", {"action": "store_true", "help": "instead of a PLACE"}),
    "choices": ("choices", {"metavar": "PLACE", "nargs": "+", "help": "their choices, the best first"}),
    "details": ("--details", {"metavar": "HEADER=TEXT", "help": "for the form's own columns", **_SETTINGS}),
    "numbers": ("numbers", {"metavar": "NAME=N", "nargs": "+", "help": "of a place or a supervisor"}),
    "capacities": ("--capacities", {"metavar": "NAME=N", **_SETTINGS}),
    "minimums": ("--minimums", {"metavar": "NAME=N", **_SETTINGS}),
    "number": ("number", {"metavar": "N", "type": int}),
    "kind": ("kind", {"choices": SETS_OF_PEOPLE}),
    "column": ("column", {"metavar": "HEADER", "help": "one of the people's columns"}),
    "whom": ("whom", {"metavar": "VALUES", "help": "such as 8-9, or 'Physics; Maths'"}),
    "most": ("--most", {"type": int, "metavar": "N"}),
    "least": ("--least", {"type": int, "metavar": "N"}),
    "left_over": (
        "--left-over",
        {"action": "store_true", "help": "also those who got none of their choices"},
    ),
    "name": ("name", {"metavar": "NAME"}),
    "method": ("method", {"choices": TIMETABLE_METHODS}),
    "rule": ("rule", {"choices": get_args(TieBreak)}),
    "seed": ("--seed", {"type": int, "metavar": "N", "help": "another one than the season's"}),
    "effort": ("--effort", {"type": float, "default": EFFORT, "metavar": "N", "help": "for each objective"}),
    "time_limit": ("--time-limit", {"type": float, "default": SEARCH_SECONDS, "metavar": "S"}),
    "path": ("path", {"metavar": "FILE"}),
}


class _StepCommand(NamedTuple):
    arguments: str  # keys of `_ARGUMENTS`
    take: Callable[[Callable[..., Step], argparse.Namespace], Step]  # given the method, with its reason


def _plain(arguments: str = "") -> _StepCommand:
    """For a method that takes just these, in this order. An option goes by keyword."""

    def take(method: Callable[..., Step], args: argparse.Namespace) -> Step:
        given = {key: getattr(args, key) for key in arguments.split()}
        options = {key: x for key, x in given.items() if _ARGUMENTS[key][0].startswith("--")}
        return method(*(x for key, x in given.items() if key not in options), **options)

    return _StepCommand(arguments, take)


def _where(args: argparse.Namespace) -> str | None:
    if args.no_place == (args.where is not None):
        raise InputError("give either a PLACE or --no-place")
    return None if args.no_place else str(args.where)


def _numbers(words: Sequence[str]) -> dict[str, int | None]:
    """A supervisor's limit may be none."""
    given = inputs.settings(words, "a limit", "NAME=N", "numbers")
    return {
        a: None if n == "none" else count(n, "the limits", f"that of {quoted(a)}", 0)
        for a, n in given.items()
    }


def _details(words: Sequence[str]) -> dict[str, str]:
    if bare := [word for word in words if "=" not in word]:
        raise InputError(f"--details takes HEADER=TEXT, not {quoted(bare[0])}")
    return {header: text for header, _, text in (word.partition("=") for word in words)}


_HOLDING = _StepCommand(
    "person where no_place period instead_of",
    lambda method, x: method(x.person, _where(x), period=x.period, instead_of=x.instead_of),
)
_LIMITING = _StepCommand("numbers", lambda method, args: method(_numbers(args.numbers)))
STEPS = {  # each is the method of `Season` with its name
    "choose": _plain("method seed effort"),
    "break_ties": _plain("rule seed"),
    "move": _HOLDING,
    "pin": _HOLDING,
    "release": _plain("person"),
    "set_capacities": _LIMITING,
    "set_minimums": _LIMITING,
    "set_limits": _StepCommand(
        "capacities minimums", lambda method, x: method(_numbers(x.capacities), _numbers(x.minimums))
    ),
    "make_room": _plain("place"),
    "add_rules": _StepCommand("kind people", lambda method, args: method(**{args.kind: [args.people]})),
    "limit_each": _plain("column most least"),
    "admit_only": _plain("place column whom"),
    "drop_rule": _plain("number"),
    "rule_costs": _plain(),
    "add_class_list": _plain("path"),
    "fill": _plain("left_over"),
    "stop_filling": _plain(),
    "publish": _plain(),
    "tell": _plain(),
    "withdraw": _StepCommand("people", lambda method, args: method(*args.people)),
    "take_back": _plain("person"),
    "add": _StepCommand(
        "name choices details", lambda method, x: method(x.name, x.choices, details=_details(x.details))
    ),
    "cancel": _plain("place period"),
    "reopen": _plain("place when"),
    "update": _StepCommand("", lambda method, args: method(*args.files, **_newer_files(args))),
    "adopt": _plain("path"),
    "place_everyone": _plain("time_limit"),
    "add_places": _plain("number time_limit"),
    "places_for": _plain("person place time_limit"),
    "tie_break_for": _plain("person place time_limit"),
    "keep_copy": _plain("name"),
    "restore": _plain("name"),
    "delete_copy": _plain("name"),
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the saved work")
    _add_common(parser, changes=True, given_before=False)
    steps = parser.add_subparsers(metavar="STEP", required=True)

    def step(
        name: str, about: str | None, arguments: str, handle: Any, changes: bool = False
    ) -> argparse.ArgumentParser:
        about = (about or "").split("\n")[0].replace("`", "")
        aliases = [name.replace("_", "-")] * ("_" in name)
        own = steps.add_parser(name, aliases=aliases, help=about, description=about, allow_abbrev=False)
        for flag, settings in map(_ARGUMENTS.__getitem__, arguments.split()):
            own.add_argument(flag, **settings)
        _add_common(own, changes, given_before=True)
        own.set_defaults(step=name, handle=handle, changes=changes)
        return own

    start = step(
        "start", "Reads the files, and begins the season. Ties go by tickets.", "", _start, changes=True
    )
    inputs.add_market(start)
    start.set_defaults(ties="tickets")
    step("status", "Says how the season stands, with its log.", "", _status)
    step("compare", Season.compare.__doc__, "seed effort", _compare)
    step("explain", Season.explain.__doc__, "person", _explain)
    for name, each in STEPS.items():
        own = step(name, getattr(Season, name).__doc__, each.arguments, _take, changes=True)
        if name == "update":
            _add_newer_files(own)
    step("results", "Saves everyone's own columns, place and reason (.csv or .xlsx).", "path", _results)
    step("timetables", "Saves a page of timetables to print, by class.", "path by", _timetables)
    report = step("report", "Saves the report as a page of HTML.", "path time_limit", _report)
    report.add_argument("--appendix", action="store_true", help="add the one for researchers")
    report.set_defaults(time_limit=REPORT_SECONDS)


def _add_common(parser: argparse.ArgumentParser, changes: bool, given_before: bool) -> None:
    """They may stand before the step too, and its own defaults must not overwrite them."""
    add = partial(parser.add_argument, default=argparse.SUPPRESS) if given_before else parser.add_argument
    if changes:
        add("--reason", metavar="TEXT", help="for the log")
        add("--dry-run", action="store_true", help="only show what the step would do")
    add("--json", action="store_true", help="print the complete answer as JSON")


def _add_newer_files(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "files",
        metavar="FILE",
        nargs="*",
        help="newer or further files; what each holds is told from its content",
    )
    add(
        "--further-rows", action="store_true", help="they add to the earlier choices, and do not replace them"
    )
    inputs.add_renaming(parser)
    inputs.add_reading_options(parser, parser)


def _newer_files(args: argparse.Namespace) -> dict[str, Any]:
    names = {"renamed": inputs.renamed(args), "gone": args.gone}
    return {**names, "further_rows": args.further_rows, **inputs.reading_options(args)}


def run(args: argparse.Namespace) -> int:
    if not args.changes and (args.reason is not None or args.dry_run):
        raise InputError(f"{args.step} changes nothing in the season, so it takes no --reason or --dry-run")
    code: int = args.handle(args)
    return code


def _start(args: argparse.Namespace) -> int:
    if (file := WorkFile(args.file)).found:
        raise InputError(
            f"{args.file} holds a season already; go on with another step, or choose another name"
        )
    read = inputs.sources(args).read()
    season = Season.from_files(read, reason=args.reason or "")
    for line in read.outcome.summary if read.outcome else ():
        tell(f"read: {read.worded(line)}")
    for notice in season.market.notices:
        tell(f"notice: {notice}")
    if args.set_capacity:
        given = inputs.capacities_set(args, season.market, Reading())
        season = season.set_capacities(given, reason="given on the command line").season
    _save(args, file, season)
    return _show_season(args, season)


def _take(args: argparse.Namespace) -> int:
    if (file := WorkFile(args.file)).found is None:
        raise InputError(f"there is no season in {args.file}; begin one with the step start")
    with watching() as watch:
        monitor = Monitor(seconds(getattr(args, "time_limit", SEARCH_SECONDS)), watch)
        method = getattr(Season.from_saved(file.found).watched(monitor), args.step)
        step = STEPS[args.step].take(partial(method, reason=args.reason or ""), args)
    if step.has_effect:
        _save(args, file, step.season)
    if args.json:
        show_json({**step.to_dict(), "saved": step.has_effect and not args.dry_run})
    else:
        _show_step(step)
    return YES


def _save(args: argparse.Namespace, file: WorkFile, season: Season) -> None:
    """Before any printing, which a closed pipe can cut short."""
    if args.dry_run:
        tell(f"notice: this is a dry run, so {args.file} is as it was")
    else:
        file.write(saved(season, season.waiting))
    for sentence in season.overview.about_unapplied:
        tell(f"notice: {sentence}; pass --rules to start or update to apply them")


def _show_step(step: Step) -> None:
    verdict(step.sentences[0])
    for sentence in step.sentences[1:]:
        say(sentence)
    if step.kind != "first choice":
        section("Changes:", step.changes, len(step.changes))
        _show_to_tell(step.season)


def _show_to_tell(season: Season) -> None:
    section("Still to be told:", season.to_tell, len(season.to_tell))


def _show_season(args: argparse.Namespace, season: Season) -> int:
    if args.json:
        show_json(season.to_dict())
        return YES
    verdict(season.sentences[0])
    for sentence in season.sentences[1:]:
        say(sentence)
    added = [f"{number}. {rule}" for number, rule in enumerate(season.added_rules, 1)]
    section("Rules that were added:", added, len(added))
    _show_to_tell(season)
    say()
    say("The log:")
    for entry in season.log:
        say(f"  {entry.when}  {entry.title}" + (f". Reason: {entry.reason}" if entry.reason else ""))
        for line in filter(None, [entry.effect, *entry.people(_MOST_NAMED)]):
            say(f"    {line}")
    return YES


def _status(args: argparse.Namespace) -> int:
    return _show_season(args, Season.open(args.file))


def _compare(args: argparse.Namespace) -> int:
    with watching() as watch:
        found = Season.open(args.file).watched(Monitor(watch=watch)).compare(args.seed, effort=args.effort)
    if args.json:
        show_json(found.to_dict())
    for sentence in () if args.json else found.sentences:
        say(sentence)
    return YES if any(each.work for each in found.candidates) else NO


def _explain(args: argparse.Namespace) -> int:
    placement = Season.open(args.file).explain(args.person)
    if args.json:
        show_json(placement.to_dict())
    else:
        show_letter(placement)
    return YES


def _results(args: argparse.Namespace) -> int:
    format_of(args.path, RESULT_FORMATS)
    check_destination(args.path, [args.file])
    season = Season.open(args.file)
    draft = ["the results have not been published, so the file is marked as a draft"] * (season.told is None)
    for notice in (*write_results(args.path, season), *draft):
        tell(f"notice: {notice}")
    return _saved(args)


def _timetables(args: argparse.Namespace) -> int:
    check_destination(args.path, [args.file])
    write_timetables(args.path, Season.open(args.file), by=args.by)
    return _saved(args)


def _report(args: argparse.Namespace) -> int:
    check_destination(args.path, [args.file])
    write_report(args.path, Season.open(args.file), appendix=args.appendix, time_limit=args.time_limit)
    return _saved(args)


def _saved(args: argparse.Namespace) -> int:
    if args.json:
        show_json({"format": FORMAT, "saved": args.path})
    else:
        say(f"Saved {args.path}.")
    return YES
