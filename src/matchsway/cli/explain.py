"""Say what someone got and why not better, or why two agents are or are not together."""

from __future__ import annotations

import argparse
import os
from typing import get_args

from matchsway.analysis.explain import explain
from matchsway.analysis.reasons.placement import Placement
from matchsway.analysis.timetables.reasons import OwnTimetable
from matchsway.cli import inputs, timetables
from matchsway.cli.answer import show_letter, show_prices
from matchsway.cli.progress import stages
from matchsway.cli.terminal import YES, say, show_json, verdict
from matchsway.questions.goals.levels import Best
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted

_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".ods", ".json", ".yaml", ".yml")


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_market(parser)
    parser.add_argument("left", metavar="LEFT", help="a left agent")
    parser.add_argument(
        "right", metavar="RIGHT", nargs="?", help="a right agent (default: each better choice)"
    )
    parser.add_argument("--matching", metavar="FILE", help="answer about this allocation")
    parser.add_argument(
        "--objective", choices=get_args(Best), help="the allocation is that of allocate, by this objective"
    )
    inputs.add_enquiry(parser)


def run(args: argparse.Namespace) -> int:
    _sort_words(args)
    given = inputs.Inputs(args)
    left = given.name(args.left, "left", "LEFT")
    right = None if args.right is None else given.name(args.right, "right", "RIGHT")
    options = given.enquiry(args)
    if given.market.has_timetables:
        options["matching"] = timetables.read(given, args.matching)
    elif args.matching is not None:
        options["matching"], _, options["published"] = given.written(args.matching, overfill=True)
    given.tell_notices()
    with stages() as progress:
        story = explain(
            given.market,
            left,
            right,
            objective=args.objective,
            progress=progress,
            **options,
        )
    if args.json:
        show_json(story.to_dict())
        return YES
    if isinstance(story, Placement | OwnTimetable):
        show_letter(story)
        return YES
    verdict(story.sentences[0])
    say()
    for sentence in story.sentences[1:]:
        say(sentence)
    for verb, results in (("bring them together", story.to_join), ("part them", story.to_part)):
        for result in list(results.values())[:1]:
            where = "every" if story.together == "some" and not given.market.has_rules else "a"
            show_prices(f"{verb} in {where} stable matching", result.proviso, results)
    return YES


def _sort_words(args: argparse.Namespace) -> None:
    """Three words are two files and a name, or one file and two names."""
    if args.right_file is not None and args.right is None and not _is_second_file(args):
        args.right_file, args.left, args.right = None, args.right_file, args.left
    elif args.right_file is None and os.path.isfile(args.left) and not _has_agent(args, args.left):
        raise InputError(f"explain needs a name after the files, but {quoted(args.left)} is the last word")


def _is_second_file(args: argparse.Namespace) -> bool:
    """A word that names both an agent and a file is the agent."""
    word = args.right_file
    is_file = os.path.exists(word) or os.path.splitext(word)[1].lower() in _ENDINGS
    return is_file and not _has_agent(args, word)


def _has_agent(args: argparse.Namespace, word: str) -> bool:
    """Whether the first file is a whole market, with this left agent."""
    if not os.path.isfile(args.market):  # a pipe can be read only once
        return False
    try:
        inputs.Inputs(argparse.Namespace(**{**vars(args), "right_file": None})).name(word, "left", "LEFT")
    except InputError:
        return False
    return True
