"""The audit as a web page."""

from __future__ import annotations

from jinja2 import Environment, PackageLoader, StrictUndefined

from matchsway.analysis import charts
from matchsway.analysis.audit import Audit
from matchsway.analysis.enquiry import price_in_words
from matchsway.wording import edit_count, listing

_ROWS = 20_000  # of one table; a browser gets slow beyond that


def render(audit: Audit) -> str:
    pages = Environment(
        loader=PackageLoader(__package__, "page"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    pages.filters.update(price=price_in_words, listing=listing, cost=charts.cost_text, number="{:,}".format)
    market, matching = audit.market, audit.matching
    return pages.get_template("report.html").render(
        audit=audit,
        most_rows=_ROWS,
        unit=edit_count(audit.by, 2).removeprefix("2 "),
        bars=charts.histogram(audit),
        heat=charts.heat_map(audit) if audit.exposure else None,
        diagram=charts.rotation_diagram(audit.rotations),
        allocation=[
            (a, matching[a], mine.index(matching[a]) + 1) if a in matching else (a, "no place", "")
            for a, mine in market.left.items()
        ],
        blocking=[(a, matching.get(a, "no place"), b) for a, b in audit.blocking_pairs],
        varying=[(a, listing(mine, 10)) for a, mine in audit.varying.items()],
        rotations=[
            (
                i,
                listing([f"{a} from {old} to {new}" for a, old, new in moves], 6),
                listing([r + 1 for r in after], 10),
            )
            for i, (moves, after) in enumerate(audit.rotations, 1)
        ],
        wishes=[
            (w.left, w.right, w.choice, charts.cost_text(w), listing([name for _, name in w.touched], 4))
            for w in audit.exposure
        ],
    )
