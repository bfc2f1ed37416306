"""An action's options, described once for the command line and for JSON."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple


class ActionOption(NamedTuple):
    field: str
    takes: Literal["agents", "switch", "number"]
    flag: str
    help: str
    required: bool = False


def saved(value: Any, full_name: Callable[[Any], list[Any]]) -> Any:
    """A list of agents, a mapping from agents, or a plain value, with each agent as [side, name]."""
    if isinstance(value, Mapping):
        return {"each": [[*full_name(agent), x if x is None else int(x)] for agent, x in value.items()]}
    return list(map(full_name, value)) if isinstance(value, tuple) else value


def restored(value: Any) -> Any:
    """The reverse of `saved`, with every name as text."""
    if isinstance(value, Mapping):
        return {(side, str(name)): number for side, name, number in value["each"]}
    return [(side, str(name)) for side, name in value] if isinstance(value, list) else value
