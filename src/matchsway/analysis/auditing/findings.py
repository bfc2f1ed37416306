"""What an audit found, as data and in sentences."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from matchsway.analysis.auditing.exposure import Wish
from matchsway.analysis.overview import Overview
from matchsway.analysis.shared_clock import as_dicts, price_in_words
from matchsway.analysis.stability_in_words import stability_in_words
from matchsway.market.market import Market, arrays_of
from matchsway.market.matching import Assigning
from matchsway.market.names import Name, Side
from matchsway.market.nouns import Nouns
from matchsway.questions.actions import ACTIONS, Swap
from matchsway.questions.question import UNDER_THE_RULES
from matchsway.solving.engine.result import FORMAT, Result
from matchsway.stability.queries import Count, Rotation
from matchsway.support.notebooks import Tabular, Tabulation
from matchsway.support.wording import counted, listing, proviso


@dataclass(frozen=True, repr=False)
class Findings(Assigning, Tabular):
    market: Market
    matching: Mapping[Name, Name]
    blocking_pairs: list[tuple[Name, Name]]
    to_stable: dict[str, Result]  # per action
    # Under rules, the rest is not defined and stays empty.
    stable_matchings: Count | None = None
    varying: dict[Name, list[Name]] = field(default_factory=dict)  # several stable partners, best first
    rotations: list[Rotation] = field(default_factory=list)
    to_unique: dict[str, Result] = field(default_factory=dict)
    to_unstable: Result | None = None  # by Swap
    tipping_pairs: list[tuple[Name, Name]] = field(default_factory=list)  # that block after those swaps
    by: str = "delete"
    exposure: list[Wish] = field(default_factory=list)  # cheapest first
    left_out: int = 0  # wishes that there was no time for
    seed: int = 0
    exposure_proviso: str = ""  # how the prices of the wishes depend on ties
    caveat: Sequence[str] = ()  # if the audit had to search for the matching, and was cut short

    @property
    def stable(self) -> bool:
        return not self.blocking_pairs and not self.overview.breaches

    @property
    def nouns(self) -> Nouns:
        return arrays_of(self.market).roster.nouns

    @property
    def proviso(self) -> str:
        """How the prices depend on ties."""
        return UNDER_THE_RULES if self.to_unstable is None else self.to_unstable.proviso

    @cached_property
    def overview(self) -> Overview:
        return Overview(self.market, self.matching)

    @property
    def objections(self) -> list[tuple[Name, Name]]:
        return self.overview.objections

    @property
    def choices(self) -> dict[Name, int]:
        return self.overview.choices

    @property
    def ranks(self) -> dict[int, int]:
        return self.overview.ranks

    @property
    def most_touched(self) -> list[tuple[Side, Name, int]]:
        """Third parties, by how many of the changes in `exposure` edit them or leave them worse off."""
        counts = Counter(agent for wish in self.exposure for agent in wish.touched)
        return [(side, name, number) for (side, name), number in counts.most_common()]

    @property
    def findings(self) -> list[str]:
        """The audit in a few sentences."""
        if self.market.has_rules:
            return [*self.overview.sentences, *self.caveat, *self.distances]
        rule = self.market.tie_break
        placed = (
            f"It places {len(self.matching):,} of {len(self.market.left):,}, {self.overview.first_choices}."
        )
        opening, *about_ties = stability_in_words(rule, len(self.objections), len(self.blocking_pairs))
        return [" ".join([opening, placed, *self.overview.vacancies[:1]]), *about_ties, *self.distances]

    @property
    def distances(self) -> list[str]:
        """The sentences on how fragile, how forced and how exposed it is."""
        found, swaps, given = [], self.to_unstable, proviso(self.market.tie_break)
        if swaps is None or self.stable_matchings is None:
            rules = arrays_of(self.market).rules
            why = f"they cannot take account of {rules and rules.kinds}"
            return [f"Other stable matchings and exposure are left out: {why}."]
        if not self.stable:
            found.append(
                f"Making it stable by swaps{self.proviso}: {price_in_words(self.to_stable['swap'])}."
            )
        elif swaps.status == "unknown":
            found.append("There was no time to see how fragile it is.")
        elif swaps.cost == 0:
            found.append("Another tie-break alone would make it unstable.")
        else:
            edits = "No swaps can" if swaps.cost is None else f"{Swap.amount(swaps.cost)} would"
            found.append(f"{edits} make it unstable{self.proviso}.")
        if self.varying:
            found.append(
                f"The market has {self.stable_matchings.in_words()}{given}; the partner of "
                f"{self.nouns.left.counted(len(self.varying))} depends on which is chosen."
            )
        else:
            found.append(f"The market has only one stable matching{given}.")
        return found + self._exposure_findings()

    def _exposure_findings(self) -> list[str]:
        total, given = len(self.exposure) + self.left_out, self.exposure_proviso
        if not total:
            return [f"No {self.nouns.left} has a choice above their partner."]
        statuses = Counter(wish.status for wish in self.exposure)
        costs = [wish.cost for wish in self.exposure if wish.cost is not None]
        if costs:
            number, least = costs.count(costs[0]), costs[0]
            rivals = (w for w in self.exposure if not w.settled and (w.lower_bound or 0) <= least)
            which = "at least" if self.left_out or any(rivals) else "the cheapest"
            met = f"be met with {ACTIONS[self.by].amount(least)}" if least else "be met at no cost"
            outcome = f"{which} {number:,} can {'each ' if number > 1 else ''}{met}{given}"
        elif statuses["infeasible"] == total:
            outcome = f"none can be met by {self.by}{given}"
        else:
            outcome = "no change was found that meets any"
        found = [f"Of {counted(total, 'wish', 'wishes')} for a better choice, {outcome}."]
        gaps = {
            "not proven cheapest": statuses["feasible"],
            "with only a lower bound": statuses["unknown"],
            "left out": self.left_out,
        }
        if parts := [f"{counted(n, 'wish', 'wishes')} {what}" for what, n in gaps.items() if n]:
            time = "Time" if self.left_out else "The time set aside for searching"  # a share of the limit
            found.append(f"{time} ran out with {listing(parts)}.")
        return found

    def _facts(self) -> list[tuple[str, object]]:
        return [("", finding) for finding in self.findings]

    def _table(self) -> Tabulation:
        return Tabulation(Wish._fields, self.exposure, len(self.exposure))

    def to_dict(self) -> dict[str, Any]:
        """What `matchsway audit --json` prints."""
        count = self.stable_matchings
        return {
            "format": FORMAT,
            "findings": self.findings,
            **self.overview.to_dict(),
            "stable": self.stable,
            "blocking_pairs": self.blocking_pairs,
            "tie_break": self.market.tie_break,
            "to_stable": as_dicts(self.to_stable),
            "stable_matchings": None if count is None else int(count),
            "stable_matchings_exact": None if count is None else count.exact,
            "varying": self.varying,
            "rotations": [rotation._asdict() for rotation in self.rotations],
            "to_unique": as_dicts(self.to_unique),
            "to_unstable": self.to_unstable and self.to_unstable.to_dict(),
            "tipping_pairs": self.tipping_pairs,
            "by": self.by,
            "exposure": [wish._asdict() for wish in self.exposure],
            "left_out": self.left_out,
            "most_touched": [
                {"side": side, "agent": name, "changes": n} for side, name, n in self.most_touched
            ],
        }
