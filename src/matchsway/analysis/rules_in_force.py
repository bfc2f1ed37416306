"""How an allocation stands with the rules about who may be in a group."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from matchsway.analysis.who_got_what import WhoGotWhat
from matchsway.market.arrays import Arrays
from matchsway.market.messages import Message, worded
from matchsway.market.nouns import Nouns
from matchsway.market.rules.on_people import OnPeople
from matchsway.market.rules.rule import Limit, Rule
from matchsway.stability.occupancy import Why
from matchsway.stability.team_fit import unfit_teams
from matchsway.support.wording import listing

_MOST_TOLD = 3


class InForce(NamedTuple):
    rule: str  # its code
    sentence: str
    kept: bool


def in_force(arrays: Arrays, broken: Iterable[tuple[Rule, Limit]]) -> list[InForce]:
    """Each term, the broken ones first."""
    unkept = {(rule.key, limit.item, limit.bound) for rule, limit in broken}
    found = [
        InForce(rule.code, rule.demand(arrays.roster, term), (rule.key, term.item, term.bound) not in unkept)
        for rule in arrays.rules or ()
        if isinstance(rule, OnPeople)
        for term in rule.terms()
    ]
    return sorted(found, key=lambda each: each.kept)


def cannot_be_placed(doubt: Message, nouns: Nouns) -> str:
    """Of a team that no place could take."""
    return f"{worded(doubt, nouns)}, so they cannot be placed."


def remarks(got: WhoGotWhat) -> list[str]:
    """On what these rules do to people, which nobody may have meant."""
    it, roster = got.occupancy, got.roster
    if not it.limits.counts_people:
        return []
    doubts = list(unfit_teams(got.arrays).values())
    found = [cannot_be_placed(doubt, roster.nouns) for doubt in doubts[:_MOST_TOLD]]
    if doubts[_MOST_TOLD:]:
        found.append(f"Nor can {len(doubts) - _MOST_TOLD:,} more of the teams.")
    shielded, by_rule = it.answers.why == Why.SHIELDED, dict[str, list[str]]()
    for (a, b), row in zip(
        got.arrays.named_pairs(got.wishes[shielded]), it.answers.row[shielded], strict=True
    ):
        rule = it.limits.rule_of(row)
        assert isinstance(rule, OnPeople)
        by_rule.setdefault(rule.one, []).append(f"{roster.called('left', a)} at {roster.called('right', b)}")
    return found + [
        f"{one} keeps a place from someone who is ranked higher, and who cannot object: {listing(pairs)}."
        for one, pairs in by_rule.items()
    ]
