"""Rules that cannot all be kept, in words, with what would end that."""

from __future__ import annotations

from typing import Any

from matchsway.analysis.overview import Overview
from matchsway.market.arrays import Arrays
from matchsway.market.matching import places_as_dict
from matchsway.market.rules.rule import Term
from matchsway.solving.engine.result import Status
from matchsway.solving.rules.clash import Clash, clash_in
from matchsway.stability.keeping import Kept
from matchsway.support.integers import NONE, Ints
from matchsway.support.wording import counted, listing

NOT_FOUND = "No allocation that keeps the rules was found in time; whether there is one is not settled."
_NAMED = 8
_LEAST_SECONDS, _MOST_SECONDS = 1.0, 10.0  # to look for the clash


class Impasse:
    """Of a market that is proven to have no allocation."""

    def __init__(self, arrays: Arrays, seconds: float, seed: int, held: Kept | None = None) -> None:
        self._arrays, self._roster, self._held = arrays, arrays.roster, held.places if held else {}
        self._clash: Clash = clash_in(arrays, min(max(seconds, _LEAST_SECONDS), _MOST_SECONDS), seed, held)

    @property
    def sentences(self) -> list[str]:
        rules, by_objections, remedies = self._clash
        named = [term.rule.demand(self._roster, term) for term in rules[:_NAMED]]
        if len(rules) > _NAMED:
            named.append(f"and {len(rules) - _NAMED:,} more")
        held = f" with {counted(len(self._held), 'pair')} held" if self._held else ""
        if by_objections:
            opening = f"No allocation{held} keeps the rules without an objection. This is proven."
            found = [opening, f"These are enough to cause that: {'; '.join(named)}."]
        else:
            these = "This one cannot be kept" if len(rules) == 1 else "These clash"
            found = [
                f"The rules cannot all be kept{held}. This is proven.",
                f"{these}: {'; '.join(named)}.",
                *self._too_few,
            ]
        found += self._about_holds
        if enough := [self._eased(remedy.term) for remedy in remedies if remedy.enough]:
            found.append(f"There is an allocation if {', or if '.join(enough)}.")
        elif remedies:
            ways = ", or if ".join(self._eased(remedy.term) for remedy in remedies)
            found.append(f"This clash ends if {ways}. Other rules may clash as well.")
        return found

    @property
    def _about_holds(self) -> list[str]:
        """Those who could come to any place that the clash is about."""
        lists, label = self._arrays.lists, self._roster.label
        concerned = set(lists.owner(self._pairs).tolist())
        named = [
            f"{label(a)} {'without a place' if b == NONE else f'at {label(b)}'}"
            for a, b in self._held.items()
            if a in concerned
        ]
        return [f"Held: {listing(named, _NAMED)}."] if named else []

    @property
    def _pairs(self) -> Ints:
        return self._arrays.limits.pairs_under(self._clash.terms)

    @property
    def _too_few(self) -> list[str]:
        if any(term.bound == "most" for term in self._clash.terms):
            return []
        pairs, lists = self._pairs, self._arrays.lists
        ends = zip(lists.owner(pairs).tolist(), lists.partner[pairs].tolist(), strict=True)
        people = [*map(self._roster.label, dict.fromkeys(a for a, b in ends if self._held.get(a, b) == b))]
        if not people:
            return ["Nobody could come."]
        return [f"Only {self._roster.nouns.left.counted(len(people))} could come: {listing(people, _NAMED)}."]

    def _eased(self, term: Term) -> str:
        return term.rule.eased(self._roster, term)

    def to_dict(self) -> dict[str, Any]:
        def plain(term: Term) -> dict[str, Any]:
            rule, item, bound, value = term
            return {"rule": rule.code_of(bound), **rule.subject(self._roster, item), "value": value}

        return {
            "rules": list(map(plain, self._clash.terms)),
            "by_objections": self._clash.by_objections,
            "remedies": [{**plain(term), "enough": enough} for term, enough in self._clash.remedies],
        }


def status_of(found: bool, proven: bool, impasse: Impasse | None) -> Status:
    """Of a search for an allocation, which under rules may find none."""
    if not found:
        return "unknown" if impasse is None else "infeasible"
    return "optimal" if proven else "feasible"


def outcome_as_dict(overview: Overview | None, impasse: Impasse | None) -> dict[str, Any]:
    """The keys of JSON for an allocation, or for there being none."""
    if overview is None:
        return {
            **places_as_dict(None),
            "unmatched": None,
            **({"clash": impasse.to_dict()} if impasse else {}),
        }
    matching = overview.matching
    unmatched = [a for a in overview.market.left if a not in matching]
    return {**places_as_dict(matching), "unmatched": unmatched, **overview.rules_as_dict()}
