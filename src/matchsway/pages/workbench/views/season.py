"""The pages that lead through the season: choosing, copies, publishing, late changes and the record."""

from __future__ import annotations

from collections.abc import Sequence

from matchsway.analysis.revision.causes import Change, changes_since, totals_of
from matchsway.analysis.timetables.changes import by_person, changes_between, in_words
from matchsway.formats.assembling.summary import priorities_in_words, rules_in_words
from matchsway.formats.schema.schema import LIST_ROLES
from matchsway.market.market import arrays_of, origin_of
from matchsway.market.names import Name
from matchsway.market.rules.rule_set import SETS_OF_PEOPLE
from matchsway.pages import charts
from matchsway.pages.workbench.actions.late_changes import MOST_CHOICES
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import LOTTERY_FIELD
from matchsway.pages.workbench.views.paging import Query, Values
from matchsway.pages.workbench.views.people import contact
from matchsway.season.differing import other_holds, other_limits
from matchsway.season.figures import Figures
from matchsway.season.work import TITLES, Work
from matchsway.stability.supervised import lottery_is_safe

_MOST_SUGGESTED = 5000  # names; beyond that they are typed in full


def _side_by_side(works: Sequence[Work]) -> list[Values]:
    """Their charts have the same bands and scale."""
    figures = [Figures.of(work.overview) for work in works]
    reach = max((each.worst for each in figures), default=0)
    bars = [charts.histogram(work.overview, reach) for work in works]
    tallest = max((number for each in bars for _, number in each), default=0)
    return [
        {"work": work, "figures": mine, "price": mine.price(figures), "bars": chart, "tallest": tallest}
        for work, mine, chart in zip(works, figures, bars, strict=True)
    ]


def _changes(first: Work, second: Work) -> list[Change]:
    if second.has_timetables:
        return changes_between(first.overview.assignment or [], second.timetables)
    return changes_since(first.allocation, second.overview)


def choose(desk: Desk, query: Query) -> Values:
    work, comparison = desk.work, desk.comparison
    limits = arrays_of(work.market).limits
    values: Values = {"titles": TITLES, "minimums": limits.has_minimums, "cards": []}
    values["safe"] = not work.held and not work.has_timetables and lottery_is_safe(arrays_of(work.market))
    values["lottery_field"] = LOTTERY_FIELD
    values["priorities"] = priorities_in_words(work.market)
    if comparison is None or not comparison.fits(work):
        return values
    shown = iter(_side_by_side([each.work for each in comparison.candidates if each.work]))
    cards = [{"candidate": each, "shown": each.work and next(shown)} for each in comparison.candidates]
    return values | {
        "cards": cards,
        "seed": comparison.seed,
        "changes_by": lambda other: len(_changes(work, other)),
    }


def rules(desk: Desk, query: Query) -> Values:
    market = desk.work.market
    records, lists = (
        origin_of(market).records.get("left"),
        desk.work.intake.read.schema.left.named(*LIST_ROLES),
    )
    own = (
        [x for c, x in enumerate(records.headers) if c not in (*records.names, *records.identities)]
        if records
        else []
    )
    return {
        "summary": rules_in_words(market) if market.has_rules else "",
        "added": desk.season.added_rules,
        "headers": [(header, header) for header in own if header and header not in lists],
        "sets": [(key, kind.wish) for key, kind in SETS_OF_PEOPLE.items()],
        "suggested": desk.roster.names["right"][:_MOST_SUGGESTED],
    }


def copies(desk: Desk, query: Query) -> Values:
    named = {**{str(i): pair for i, pair in enumerate(desk.work.copies.items())}, "now": ("Now", desk.work)}
    a, b = (key if key in named else usual for key, usual in ((query.get("a"), "0"), (query.get("b"), "now")))
    values: Values = {"names": [(key, name) for key, (name, _) in named.items()], "a": a, "b": b, "pair": []}
    if not desk.work.copies:
        return values
    (first_name, first), (second_name, second) = named[a], named[b]
    changes = _changes(first, second)
    return values | {
        "pair": list(zip((first_name, second_name), _side_by_side([first, second]), strict=True)),
        "changes": changes,
        "totals": totals_of(changes),
        "settings": [*other_holds(first, second), *other_limits(first, second)],
        "left_since": [name for name in first.market.left if name not in second.market.left],
    }


def publish(desk: Desk, query: Query) -> Values:
    work = desk.work
    told, now = by_person(work.state.told), by_person(work.state.assignment)

    def told_and_now(name: Name) -> list[str]:
        """Only the places that differ."""
        had, has = told.get(name, []), now.get(name, [])
        old, new = (
            in_words([x for x in mine if x not in other], work.roster)
            for mine, other in ((had, has), (has, had))
        )
        return [
            old or ("nothing there" if name in (work.told or {}) else "nothing yet"),
            new or "nothing there",
        ]

    return {"contact": contact(work), "bars": charts.histogram(work.overview), "told_and_now": told_and_now}


def changes(desk: Desk, query: Query) -> Values:
    work = desk.work
    lists = arrays_of(work.intake.as_read).lists
    return {
        "periods": [(str(t), period) for t, period in enumerate(desk.season.periods)],
        "details": desk.season.details_asked,
        "choices": min(max(int(lists.lengths[: lists.n_left].max(initial=0)), 3), MOST_CHOICES),
        "suggested": {side: names[:_MOST_SUGGESTED] for side, names in work.roster.names.items()},
    }


def record(desk: Desk, query: Query) -> Values:
    return {"log": desk.season.log}
