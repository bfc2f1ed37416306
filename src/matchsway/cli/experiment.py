"""Sweep generators, sizes, goals, actions and seeds. Run it again to resume."""

from __future__ import annotations

import argparse
from typing import Any

from matchsway.cli import inputs
from matchsway.cli.progress import bar
from matchsway.cli.terminal import NO, YES, columns, say, show_json, tell, verdict
from matchsway.formats.writing.saving import check_destination
from matchsway.formats.writing.writers import format_of
from matchsway.pages.plots import PLOT_FORMATS, new_figure
from matchsway.questions.actions import ACTIONS
from matchsway.research.experiment import run_experiment
from matchsway.research.figures import plot
from matchsway.research.paper import paper_runs
from matchsway.research.questions import GOALS
from matchsway.research.rows import FORMAT, Row
from matchsway.research.runs import FILE, Run, sweep
from matchsway.research.summary import summarise
from matchsway.support.checks import whole_number
from matchsway.support.errors import InputError
from matchsway.support.wording import counted, listing

_CLAIMS = {
    ("include", "delete"): "Deleting about 10% of the agents usually includes a pair",
    ("stable", "reorder"): "Nearly half must be reordered to make a matching stable",
}


def configure(parser: argparse.ArgumentParser) -> None:
    many: dict[str, Any] = {"nargs": "+", "action": "extend"}
    parser.add_argument("--paper", action="store_true", help="the paper's experiment, and its hard problems")
    parser.add_argument("--generators", metavar="G", help="default: uniform; see matchsway generate", **many)
    parser.add_argument("--sizes", type=int, metavar="N", help="of the left side", **many)
    parser.add_argument("--markets", metavar="FILE", help="saved markets, one file each", **many)
    parser.add_argument("--goals", choices=GOALS, metavar="GOAL", help=", ".join(GOALS), **many)
    mixes = f"{', '.join(ACTIONS)}; or with prices and in a mix, as in swap,delete:3"
    parser.add_argument("--actions", metavar="ACTION", help=mixes, **many)
    parser.add_argument("--seeds", type=int, metavar="N", help="how many markets of each kind (default 10)")
    parser.add_argument("--time-limit", type=float, metavar="S", help="for each run (default 60)")
    parser.add_argument("--method", metavar="M", help="default: auto")
    parser.add_argument(
        "--output", "-o", default="experiment.jsonl", metavar="FILE", help="default: %(default)s"
    )
    parser.add_argument("--keep-edits", action="store_true", help="put each whole result in its row")
    parser.add_argument("--keep-certificates", action="store_true", help="save proofs beside the rows")
    parser.add_argument("--plot", metavar="FILE", help="cost against size: .png, .svg or .pdf")
    parser.add_argument(
        "--compare",
        choices=("generators", "actions"),
        help="what a plot has on one axis (default: generators)",
    )
    parser.add_argument("--log", action="store_true", help="plot the costs on a logarithmic scale")
    inputs.add_workers(parser)
    inputs.add_json(parser)


def run(args: argparse.Namespace) -> int:
    runs, markets = _runs(args), args.markets or []
    check_destination(args.output, markets)
    if args.plot:
        check_destination(args.plot, [args.output, *markets])
        format_of(args.plot, PLOT_FORMATS, "png")
        new_figure()
    elif args.compare or args.log:
        raise InputError("--compare and --log go with --plot")
    options = {key: getattr(args, key) for key in ("jobs", "cluster", "keep_edits", "keep_certificates")}
    with bar() as progress:
        rows = run_experiment(runs, args.output, progress=progress, **options)
    if args.plot:
        plot(rows, args.plot, compare=args.compare or "generators", log=args.log)
    summary = summarise(rows)
    failed = [row for row in rows if row["status"] == "failed"]
    if failed:
        tell(f"notice: {counted(len(failed), 'run')} failed (first: {failed[0].get('error')})")
    if args.json:
        show_json({"format": FORMAT, "summary": summary, "rows": rows})
    else:
        verdict(f"{counted(len(rows), 'run')}, saved in {args.output}.")
        _show(summary, args.paper)
    return NO if failed else YES


def _runs(args: argparse.Namespace) -> list[Run]:
    seeds = None if args.seeds is None else whole_number(args.seeds, "--seeds", 1, 10**6)
    if args.paper:
        sweeping = (args.generators, args.sizes, args.markets, args.goals, args.actions, args.method)
        if any(sweeping) or args.time_limit is not None:
            raise InputError("--paper is a sweep of its own; of the sweep's options it takes only --seeds")
        return paper_runs(seeds or 30)
    if not ((args.sizes or args.markets) and args.goals and args.actions):
        raise InputError("give --sizes (or --markets), --goals and --actions, or --paper")
    if args.generators and not args.sizes:
        raise InputError("--generators needs --sizes")
    if args.markets and args.sizes and not args.generators:
        raise InputError("a saved market has its own size; --sizes goes with --generators")
    generators = [*(args.generators or ()), *(FILE + path for path in args.markets or ())] or ["uniform"]
    options: dict[str, Any] = {
        "time_limit": 60 if args.time_limit is None else args.time_limit,
        "method": args.method or "auto",
    }
    return sweep(generators, args.sizes or (), args.goals, args.actions, range(seeds or 10), **options)


def _show(summary: list[Row], paper: bool) -> None:
    for cell, claim in _CLAIMS.items() if paper else ():
        lines = [
            line
            for line in summary
            if (line["goal"], line["action"]) == cell and line["mean_share"] is not None
        ]
        shares = listing([f"{line['mean_share']:.1%} of {2 * line['size']}" for line in lines])
        say(f"{claim}, says the paper. Measured: {shares}.")
    table = [("goal", "action", "generator", "size", "mean of the proven", "of agents", "runs")]
    for line in sorted(summary, key=lambda line: (line["goal"], line["action"], line["generator"])):
        cost = "" if line["mean_cost"] is None else f"{line['mean_cost']:,.1f}"
        share = "" if line["mean_share"] is None else f"{line['mean_share']:.1%}"
        statuses = ", ".join(f"{number} {status}" for status, number in line["statuses"].items())
        table.append((line["goal"], line["action"], line["generator"], line["size"], cost, share, statuses))
    say()
    for text in columns(table):
        say(text)
