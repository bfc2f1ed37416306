"""All that the files and the options say of several places each, as `Market` takes it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from matchsway.formats.asking import ReadingAnswer, fault, unsettled
from matchsway.formats.assembling.accounts import Accounts, Stated
from matchsway.formats.assembling.offers import Cell, OfferedPeriods
from matchsway.formats.assembling.wishes import ChoicesByPeriod, periods_of_columns
from matchsway.formats.reading import Reading
from matchsway.formats.words.numbers import count, is_blank, without_unit
from matchsway.formats.words.periods import means_all
from matchsway.market.names import SIDES, Name
from matchsway.market.rankings import Numbered
from matchsway.market.rules.periods import MOST_PERIODS
from matchsway.support.integers import Ints


class TimetableColumns:
    def __init__(self, accounts: Accounts, cells: Callable[[Stated], list[Cell]], reading: Reading) -> None:
        self._accounts, self._cells, self._reading = accounts, cells, reading
        self.offers = OfferedPeriods([(stated, cells(stated)) for stated in accounts.of("period")], reading)
        self._names, self._draft = list(reading.schema.periods) or self.offers.names, accounts.drafts.left
        self.wishes: ChoicesByPeriod | None = None
        if any(period and not means_all(period) for _, period in self._draft.periods.values()):
            agents = [list(accounts.known[side].exact.values()) for side in SIDES]
            periods = periods_of_columns(self._draft, self._names, reading)
            self.wishes = ChoicesByPeriod(self._draft, periods, agents, reading)

    def one_list_each(self, entries: Numbered, at: Ints) -> tuple[Numbered, Ints]:
        """From the left side's entries for all periods."""
        assert self.wishes is not None
        source, asked = self._draft.source, self.wishes.asked
        if not self.offers.of:
            self.offers.of = self.wishes.chosen(entries, at)
            self._reading.note("offered-when-chosen", source)
        elif unasked := [period for period in self._names if period not in asked]:
            self._reading.note("period-not-on-form", source, periods=unasked)
        self._names = self._names or asked
        return self.wishes.one_list_each(entries, at, self.offers.of)

    def stated(
        self, keys: Mapping[str, Any], accepted: Numbered, places: Mapping[Name, int]
    ) -> dict[str, Any]:
        """`keys` are those of the market's own object. An option or a column counts before them."""
        found = dict(keys)
        if self.offers.of:
            found["periods"] = self._periods(places)
        elif self._names:
            found.setdefault("periods", self._names)
        if self.wishes:
            found["wishes"] = self.wishes.stated(accepted, self.offers.of)
        if runs := self._numbers("runs"):
            found["runs"] = runs
            if "periods" not in found:
                self._ask_for_periods()
        if (takes := self._takes(keys.get("takes"), "periods" in found)) is not None:
            found["takes"] = takes
        return found

    def _periods(self, places: Mapping[Name, int]) -> dict[Name, dict[str, int | None]]:
        """Only a smaller number than its place's is a period's own."""
        return {
            name: {
                period: None if (own := offer[period]) is None or own >= places.get(name, 0) else own
                for period in self._names
                if period in offer
            }
            for name, offer in self.offers.of.items()
        }

    def _numbers(self, role: str) -> dict[Name, int]:
        found: dict[Name, int] = {}
        for stated in self._accounts.of(role):
            for agent, _, text, where in self._cells(stated):
                if is_blank(text) or (role == "runs" and means_all(text)):
                    continue
                if (bare := without_unit(text)) != text:
                    self._reading.repair("word-beside-number", where, what="count")
                number = count(bare, where, f"the number under {stated.header!r}", 0)
                if found.setdefault(agent, number) != number:
                    raise fault("two-values", where, name=agent, header=stated.header)
        return found

    def _takes(self, keyed: Any, has_periods: bool) -> Any:
        own = {**(keyed if isinstance(keyed, Mapping) else {}), **self._numbers("takes")}
        usual = self._reading.schema.takes or (None if isinstance(keyed, Mapping) else keyed)
        if not own:
            return usual
        people = self._accounts.known["left"].exact.values()
        if usual is not None:
            return dict.fromkeys(people, usual) | own
        for stated in [*self._accounts.of("takes")][:1]:
            if blank := [name for name in people if name not in own]:
                code = "takes-one-a-period" if has_periods else "takes-one"
                self._reading.note(code, stated.draft.source, header=stated.header, names=blank)
        return own

    def _ask_for_periods(self) -> None:
        stated, takes = next(self._accounts.of("runs")), self._reading.schema.takes
        numbered = [str(period + 1) for period in range(min(takes or 0, MOST_PERIODS))]
        answers = [ReadingAnswer(f"There are {takes} periods", {"periods": numbered})] if numbered else []
        ignore = ReadingAnswer.role("ignore", f"right:{stated.header}")
        raise unsettled("runs-without-periods", stated.draft.source, [*answers, ignore], header=stated.header)
