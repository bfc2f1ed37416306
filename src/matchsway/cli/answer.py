"""A result for people: the verdict, the edits, then who gains or loses a partner."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import starmap

from matchsway.analysis.overview import Overview
from matchsway.analysis.reasons.placement import IN_DETAIL, Placement
from matchsway.analysis.shared_clock import price_in_words
from matchsway.analysis.timetables.reasons import OwnTimetable
from matchsway.cli.terminal import NO, NO_ANSWER, SHOWN, YES, columns, say, section, tell, verdict
from matchsway.market.market import Market, arrays_of, origin_of
from matchsway.market.names import Name
from matchsway.solving.engine.answer import Answer
from matchsway.solving.engine.result import Improvement, Result, Status
from matchsway.support.wording import counted, isolated, listing, proviso

Pairs = Sequence[tuple[Name, Name]]


def exit_code(status: Status) -> int:
    return {"infeasible": NO, "unknown": NO_ANSWER}.get(status, YES)


def show_result(market: Market, result: Result) -> None:
    _show(market, result, _verdict(result), result.reason)


def _verdict(result: Result) -> list[str]:
    wish = result.aim_in_words
    if result.status == "infeasible":
        within = "" if result.budget is None else f" within a budget of {result.budget:,}"
        return [f"Impossible{within}: {listing(result.action.split(','), 9)} edits cannot {wish}."]
    if result.cost is None:
        return [f"No answer found. To {wish} costs at least {result.lower_bound:,}, if it can be done."]
    if result.cost == 0:
        return [f"No {'paid edit' if result.edits else 'change'} is needed to {wish}."]
    proven, lines = result.status == "optimal", []
    takes = f"It takes {'' if proven else 'at most '}{result.size}"
    if result.advice:
        lines = [
            f"{result.advice}: then {result.achieved}{result.proviso}."
            if result.achieved
            else f"{result.advice}."
        ]
    if proven:
        return [*lines, f"{takes} to {wish}. This is the proven minimum."]
    return [
        *lines,
        f"{takes} to {wish}.",
        f"This is not proven cheapest: the minimum is at least {result.lower_bound:,}.",
    ]


def show_improvement(market: Market, best: Improvement) -> None:
    achieved, within = f"{best.achieved}{best.proviso}", f"within a budget of {best.budget:,}"
    if best.value is None:
        none = (
            f"No edits {within} give"
            if best.status == "infeasible"
            else f"No edits {within} were found in time that give"
        )
        proven = " This is proven." if best.status == "infeasible" else ""
        _show(market, best, [f"{none} an allocation that keeps the rules with no objection.{proven}"])
        return
    now = (
        "where none was found without them"
        if best.before is None
        else f"against {best.before:,} {'without edits' if market.has_rules else 'now'}"
    )
    if best.value == best.before:
        lines = [f"With no edits, {achieved}."]
    elif not best.cost:
        lines = [f"With no paid edit, {achieved}{'' if market.has_rules else f', {now}'}."]
    else:
        how = f"{best.advice}: then" if best.advice else f"With {best.size},"
        lines = [f"{how} {achieved}, {now}."]
    lines += about_unplaced(market, [best])
    if best.status == "optimal":
        lines.append(f"Nothing {within} does better. This is proven.")
    else:
        lines.append(f"This is not proven best: nothing {within} does better than {best.bound:,}.")
    _show(market, best, lines)


def about_unplaced(market: Market, found: Sequence[Improvement]) -> list[str]:
    """A lower sum of choice numbers can come with fewer placed, which the sum alone would hide."""
    placed = [len(best.matching) for best in found if best.objective == "ranks" and best.matching is not None]
    if not placed or min(placed) == len(market.left):
        return []
    some = f"{placed[0]:,}" if len(set(placed)) == 1 else f"{min(placed):,} to {max(placed):,}"
    counts = "In the sum, someone with no place counts as the length of their list plus 1."
    return [f"It places {some} of {len(market.left):,}. {counts}"]


def _show(market: Market, answer: Answer, lines: list[str], reason: str | None = None) -> None:
    verdict(lines[0])
    paid, rule = [edit for edit in answer.edits if edit.cost], []
    if market.tie_break and answer.proviso == proviso(market.tie_break):
        rule = [f"Ties are broken by {market.tie_break}."]
    elif free := len(answer.edits) - len(paid):
        agents = counted(free, "agent breaks", "agents break")
        rule = [f"For free, {agents} ties otherwise than by {market.tie_break} (--json has the lists)."]
    for line in (*lines[1:], *rule, *(f"{'Reason' if x == reason else 'Note'}: {x}." for x in answer.notes)):
        say(line)
    section("Edits:", paid, len(paid))
    changes = answer.changes
    section("Against the left-optimal matching before the edits:", changes, len(changes))


def show_rules(overview: Overview) -> None:
    """The rules that are broken, each supervisor's load, and the groups that do not run."""
    if not overview.market.has_rules:
        return
    called = overview.got.roster.called
    section(
        "Rules that it breaks:",
        [f"{breach.sentence}." for breach in overview.breaches],
        len(overview.breaches),
    )
    loads = [(called("supervisor", load.supervisor), load.in_words) for load in overview.loads]
    section("Supervisors:", columns(loads), len(loads), most=50)
    idle = [(called("right", idle.right), idle.in_words) for idle in overview.idle]
    section("Not running:", columns(idle), len(idle))


def show_held_off(overview: Overview) -> None:
    called, pairs = overview.got.roster.called, overview.held_off
    lines = (f"{called('left', a)} would rather have {called('right', b)}" for a, b in pairs)
    section("Held off only by a promise:", lines, len(pairs))


def tell_unapplied(market: Market, matching: Mapping[Name, Name] | None) -> None:
    if matching is not None and origin_of(market).unapplied:
        for sentence in Overview(market, matching).about_unapplied:
            tell(f"notice: {sentence}; pass --rules to apply them")


def show_blocking(
    market: Market, matching: Mapping[Name, Name], objections: Pairs, blocking: Pairs, most: int = SHOWN
) -> None:
    called, objecting = arrays_of(market).roster.called, set(objections)

    def line(a: Name, b: Name) -> str:
        lot = f"now with {called('right', matching[a])}" if a in matching else "unmatched"
        return f"{called('left', a)} ({lot}) and {called('right', b)}"

    for title, pairs in (
        ("These would rather be together:", objections),
        ("These block only under this tie-break:", [pair for pair in blocking if pair not in objecting]),
    ):
        section(title, starmap(line, pairs), len(pairs), most)


def show_prices(aim: str, given: str, results: Mapping[str, Result]) -> None:
    """One line for each action, with the first few edits under it."""
    lines = []
    for kind, result in results.items():
        paid = [edit for edit in result.edits if edit.cost]
        lines += [f"by {kind}: {price_in_words(result, given)}", *(f"    {edit}" for edit in paid[:3])]
        if len(paid) > 3:
            lines.append(f"    ... and {len(paid) - 3:,} more")
    section(f"To {aim}{given}:", lines, len(lines), len(lines))


def show_matching(market: Market, matching: Mapping[Name, Name]) -> None:
    unmatched = [name for name in market.left if name not in matching]
    section("Matched:", columns(list(matching.items())), len(matching), most=50)
    section("Unmatched:", unmatched, len(unmatched))


def show_letter(placement: Placement | OwnTimetable) -> None:
    say(f"To {isolated(placement.left)}:")  # they may have been asked for by part of a name, or an address
    verdict(placement.sentences[0])
    say()
    for sentence in placement.sentences[1:]:
        say(sentence)
    if isinstance(placement, Placement) and not placement.held:
        rest = [refusal.sentence for refusal in placement.better[IN_DETAIL:]]
        section("The other choices, one by one:", rest, len(rest))
