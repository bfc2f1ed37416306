"""Markets and matchings as files."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Mapping

from matchsway.formats.saving import save
from matchsway.formats.text import PathLike
from matchsway.market import Market
from matchsway.names import Name


def write_market(path: PathLike, market: Market) -> None:
    save(path, json.dumps({"format": 1, **market.to_dict()}))


def write_matching(path: PathLike, matching: Mapping[Name, Name]) -> None:
    text = io.StringIO()
    csv.writer(text).writerows([("left", "right"), *matching.items()])
    save(path, json.dumps(dict(matching)) if str(path).endswith(".json") else text.getvalue())
