"""The options that choose the edits. Each action lists its own."""

from __future__ import annotations

import argparse
from typing import Any

from matchsway.cli.inputs import Inputs, add_free_ties
from matchsway.questions.actions import ACTIONS, Action, Tiebreak
from matchsway.questions.actions.mixes import parsed_mix
from matchsway.support.errors import InputError

_TAKES: dict[str, dict[str, Any]] = {
    "agents": {"nargs": "+", "action": "extend", "metavar": "NAME"},
    "switch": {"action": "store_true", "default": None},
    "number": {"type": int, "metavar": "N"},
}
_OWNERS = {
    option: [kind for kind, other in ACTIONS.items() if option in other.options]
    for action in ACTIONS.values()
    for option in action.options
}


def configure(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the edits")
    add = group.add_argument
    add("--by", metavar="ACTION[:PRICE],...", help=f"one or several of {', '.join(ACTIONS)}")
    add("--protect", help="agents that no edit may touch", **_TAKES["agents"])
    add(
        "--prices",
        action="append",
        metavar="[ACTION=]FILE",
        help="name and price; for forbid: left, right and price",
    )
    add_free_ties(group)
    for option, kinds in _OWNERS.items():
        add(
            option.flag,
            dest=option.field,
            help=f"for {', '.join(kinds)}: {option.help}",
            **_TAKES[option.takes],
        )


def chosen(args: argparse.Namespace, given: Inputs) -> list[Action]:
    mix = _parsed(args.by)
    if args.free_ties:
        if dict(mix).get(Tiebreak.kind, 0) and f"{Tiebreak.kind}:" in args.by:
            raise InputError("--free-ties makes tie-breaks free, so --by cannot give them a price")
        mix = [*((kind, price) for kind, price in mix if kind != Tiebreak.kind), (Tiebreak.kind, 0)]
    if not mix:
        raise InputError(f"say which edits are allowed with --by ({', '.join(ACTIONS)}) or --free-ties")
    for option, kinds in _OWNERS.items():
        if getattr(args, option.field) is not None and not any(kind in kinds for kind, _ in mix):
            raise InputError(f"{option.flag} goes with --by {' or '.join(kinds)}")
    files = price_files(args)
    protect = given.agents(args.protect or (), "--protect")
    actions = []
    for kind, price in mix:
        action = ACTIONS[kind]
        options: dict[str, Any] = {"protect": protect, "price": price}
        if kind in files and price:
            options["prices"] = given.prices(files[kind], per_pair=action.on_pairs)
        for option in action.options:
            if (value := getattr(args, option.field)) is not None:
                options[option.field] = (
                    given.agents(value, option.flag) if option.takes == "agents" else value
                )
            elif option.required:
                raise InputError(f"--by {kind} needs {option.flag}")
        actions.append(action(**options))
    return actions


def _parsed(text: str | None) -> list[tuple[str, int]]:
    return [] if text is None else parsed_mix(text, "--by")


def price_files(args: argparse.Namespace) -> dict[str, str]:
    """By action. FILE serves them all, ACTION=FILE one."""
    kinds, files = [kind for kind, price in _parsed(args.by) if price], {}
    for word in args.prices or ():
        kind, _, path = word.partition("=")
        if kind in ACTIONS and path:
            if kind not in kinds:
                raise InputError(f"--prices {kind}=FILE goes with --by {kind}")
            files[kind] = path
        elif len({ACTIONS[kind].on_pairs for kind in kinds}) > 1:
            raise InputError("one file cannot price both agents and pairs; write --prices ACTION=FILE")
        else:
            files |= dict.fromkeys(kinds, word)
    return files
