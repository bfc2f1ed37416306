"""JSON and YAML as plain data, within the limits."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from matchsway.formats import limits
from matchsway.formats.asking import fault
from matchsway.formats.containers.table import place
from matchsway.formats.reading import Reading
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted

_MERGE = "<<\0"  # YAML has no such text, so a quoted "<<" stays a name


def _mapping(items: Iterable[tuple[Any, Any]], source: str, reading: Reading) -> dict[Any, Any]:
    result = {}
    for key, value in items:
        if key in result:
            reading.repair("repeated-key", f"{source}, key {quoted(key)}")
        result[key] = value
    return result


def _merged(mapping: dict[Any, Any], where: str) -> dict[Any, Any]:
    """A mapping's own keys count first, and then those of each one that it merges."""
    others = mapping.pop(_MERGE, [])
    for other in others if isinstance(others, list) else [others]:
        if not isinstance(other, dict):
            raise fault("bad-merge", where)
        mapping |= {key: value for key, value in other.items() if key not in mapping}
    return mapping


def parse_json(text: str, source: str, reading: Reading) -> Any:
    brackets = re.sub(r'"(?:[^"\\]++|\\.)*+"?|[^][{}"]++', "", text, flags=re.DOTALL).encode()
    opening = np.isin(np.frombuffer(brackets, dtype=np.uint8), tuple(b"[{"))
    depth = np.cumsum(np.where(opening, np.int8(1), np.int8(-1)), dtype=np.int32).max(initial=0)
    limits.within(int(depth), limits.NESTING, source, "levels of nesting")
    try:
        return json.loads(text, object_pairs_hook=lambda items: _mapping(items, source, reading))
    except json.JSONDecodeError as error:
        raise fault("not-json", place(source, error.lineno, error.colno, "line"), msg=error.msg) from None
    except InputError:
        raise
    except ValueError:
        raise fault("number-too-long", source) from None


def parse_yaml(text: str, source: str, reading: Reading) -> Any:
    """Every scalar stays text, so that the names No and 007 survive.

    It is built from the parser's events, to count what aliases expand to before anything is expanded.
    """
    import yaml

    stack: list[tuple[Any, list[Any], int]] = [(None, [], 0)]  # opening event, items, count when opened
    anchors: dict[str, tuple[Any, int]] = {}
    count = 0
    try:
        for event in yaml.parse(text, Loader=getattr(yaml, "CBaseLoader", yaml.BaseLoader)):
            where = place(source, event.start_mark.line + 1, event.start_mark.column + 1, "line")
            value: Any
            before = count
            if isinstance(event, yaml.CollectionStartEvent):
                stack.append((event, [], count))
                limits.within(len(stack) - 1, limits.NESTING, where, "levels of nesting")
                continue
            if isinstance(event, yaml.CollectionEndEvent):
                event, value, before = stack.pop()
                if isinstance(event, yaml.MappingStartEvent):
                    if not all(isinstance(key, str) for key in value[::2]):
                        raise fault("key-is-no-name", where)
                    value = _merged(
                        _mapping(zip(value[::2], value[1::2], strict=True), source, reading), where
                    )
            elif isinstance(event, yaml.ScalarEvent):
                value = None if not event.style and event.value in ("", "~", "null") else event.value
                value = _MERGE if value == "<<" and not event.style else value
            elif isinstance(event, yaml.AliasEvent):
                if event.anchor not in anchors:
                    raise fault("alias-undefined", where, anchor=event.anchor)
                value, size = anchors[event.anchor]
                count += size
            else:
                continue
            count += 1
            limits.within(count, limits.CELLS, where, "values, with aliases expanded")
            if event.anchor and not isinstance(event, yaml.AliasEvent):
                anchors[event.anchor] = value, count - before
            stack[-1][1].append(value)
    except (yaml.YAMLError, UnicodeError) as error:
        mark = getattr(error, "problem_mark", None)
        where = place(source, mark.line + 1, mark.column + 1, "line") if mark else source
        raise fault(
            "not-yaml", where, cause=getattr(error, "problem", "a character is not allowed")
        ) from None
    if len(stack[0][1]) != 1:
        raise fault("several-documents", source, found=len(stack[0][1]))
    return stack[0][1][0]
