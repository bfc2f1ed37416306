"""`Season`, whose methods are the steps, and the `Step` that each returns."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Any, cast, get_args

from matchsway.analysis.lottery import seed_for
from matchsway.analysis.overview import Overview
from matchsway.analysis.place_tables import WithOverview, with_column
from matchsway.analysis.reasons.placement import Placement, placement
from matchsway.analysis.reasons.provenance import How, Places
from matchsway.analysis.results_file import Results
from matchsway.analysis.revision.causes import Change, Effect, totals_of
from matchsway.analysis.revision.telling import totals_in_words
from matchsway.analysis.rule_clashes import outcome_as_dict
from matchsway.formats.containers.decoding import PathLike
from matchsway.market.market import Market, TieBreak, arrays_of, origin_of
from matchsway.market.matching import Assignment, places_as_dict, timetables_as_dict
from matchsway.market.names import Name, as_name
from matchsway.season import (
    account,
    adjusting,
    class_lists,
    copies,
    filling,
    late_changes,
    log,
    methods,
    own_rules,
)
from matchsway.season.amendments import Intake, OwnLimits, rule_in_words
from matchsway.season.files.dropped import File
from matchsway.season.files.newer_files import carried
from matchsway.season.files.results_dropped import from_results
from matchsway.season.files.sources import Attempt, Sources
from matchsway.season.files.waiting import Waiting, as_further_rows
from matchsway.season.finding import anyone, limits_in, period_in, person_in, place_in
from matchsway.season.holding import hold
from matchsway.season.methods import Comparison
from matchsway.season.monitor import SEARCH_SECONDS, Monitor
from matchsway.season.own_columns import details_asked
from matchsway.season.proposals import Proposal, changes_of, left_out_by, notes_on
from matchsway.season.saving.work_file import WorkFile
from matchsway.season.searches import Searches
from matchsway.season.settling import first_look, settled
from matchsway.season.timetables import account as timetable_account
from matchsway.season.timetables import adjusting as timetable_adjusting
from matchsway.season.timetables import adopting
from matchsway.season.timetables.searches import TimetableSearches
from matchsway.season.timetables.state import groups_by_person
from matchsway.season.work import LOTTERY, Work
from matchsway.solving.engine.result import FORMAT
from matchsway.support.checks import seconds, whole_number
from matchsway.support.errors import InputError
from matchsway.support.notebooks import Tabular, Tabulation, tabulated
from matchsway.support.wording import listing, quoted


class Season(WithOverview):
    """An allocation, how each place came about, what people were told, and the log. Ties go by tickets.

    It is immutable. Each step returns a `Step`, which is a preview: to apply it, go on from its `season`.
    Every step takes a `reason` for the log. A person may be given by name, address or number.

    >>> market = Market({"Ana": ["Dams"], "Bo": ["Dams"]}, {"Dams": [["Ana", "Bo"]]})
    >>> season = Season(market, seed=7).choose("lottery").season.publish().season
    >>> step = season.withdraw("Ana", reason="left the course")
    >>> print(*step.changes)
    Bo gets Dams: Ana withdrew from Dams.
    >>> step.season.to_tell
    ['Bo']
    """

    work: Work  # internal: the pages read it
    waiting: Waiting | None = None  # files that were dropped into the workbench, and await an answer there
    _monitor: Monitor | None = None

    def __init__(self, market: Market, seed: int | None = None) -> None:
        """The `seed` is by default that of the market's own tickets, or else 0."""
        self.work = _started(Sources(ties="tickets", seed=seed_for(market, seed)).holding(market))

    @classmethod
    def _of(cls, work: Work, waiting: Waiting | None = None, monitor: Monitor | None = None) -> Season:
        season = cls.__new__(cls)
        season.work, season.waiting, season._monitor = work, waiting, monitor
        return season

    @classmethod
    def open(cls, path: PathLike) -> Season:
        """From the file of `save`, `matchsway season` or `matchsway serve --work`."""
        return cls.from_saved(File.at(path))

    def save(self, path: PathLike) -> None:
        """It overwrites nothing but saved work."""
        WorkFile(path).write(saved(self, self.waiting))

    # How it stands.

    @property
    def market(self) -> Market:
        """Today's: without those who have withdrawn, and with the organiser's limits."""
        return self.work.market

    @property
    def matching(self) -> Mapping[Name, Name]:
        """An error where people take several places."""
        return self.work.overview.matching

    @property
    def assignment(self) -> Assignment:
        """Each place that is given, as (person, place, period). Without periods, the period is None."""
        return list(self.work.overview.assignment or ())

    @property
    def overview(self) -> Overview:
        return self.work.overview

    @property
    def periods(self) -> list[Name]:
        """In the order of the day. Empty if there are none."""
        periods = self.work.timetables.groups.periods if self.work.has_timetables else []
        return [period for period in periods if period is not None]

    @property
    def seed(self) -> int:
        return self.work.sources.seed

    @property
    def method(self) -> str | None:
        """What `choose` was given, or "order" if that breaks the ties. None until a method is chosen."""
        by_order = self.work.method == LOTTERY and self.work.sources.ties == "order"
        return "order" if by_order else self.work.method

    @property
    def pins(self) -> Places:
        """With timetables, each person has a list of (place, period); so too in `moves` and `told`."""
        return groups_by_person(x[:3] for x in self.work.state.holds if not x.is_move) or dict(self.work.pins)

    @property
    def moves(self) -> Places:
        return groups_by_person(x[:3] for x in self.work.state.holds if x.is_move) or dict(self.work.moves)

    @property
    def withdrawn(self) -> list[Name]:
        return list(self.work.intake.withdrawn)

    @property
    def added_rules(self) -> list[str]:
        """In words."""
        return [rule_in_words(rule, self.work.roster) for rule in self.work.intake.added]

    @property
    def told(self) -> Places | None:
        """Everyone's place, or None, as they were last told. It is None until the results are published."""
        work = self.work
        if work.told is None or not work.has_timetables:
            return None if work.told is None else dict(work.told)
        places = groups_by_person(work.state.told)
        return {a: places.get(a, []) for a in work.told}

    @property
    def to_tell(self) -> list[Name]:
        """Those whose result has changed since they were told, and those who have come since."""
        return list(self.work.to_tell)

    @property
    def log(self) -> tuple[log.Entry, ...]:
        return self.work.log

    @property
    def copies(self) -> dict[str, Season]:
        return {name: self._of(copy) for name, copy in self.work.copies.items()}

    def how(self, person: Name) -> How | None:
        """How their result came about: "draw", "objective", "promise", "vacancy", "hand" or "room"."""
        return self._how()(person_in(self.work, person))

    def _how(self) -> Callable[[Name], How | None]:
        work = self.work
        return timetable_account.ways_by_person(work).get if work.has_timetables else work.provenance.how

    def _table(self) -> Tabulation:
        return with_column(super()._table(), "how", self._how())

    def explain(self, person: Name) -> Placement:
        """What they have, and why not more. It is addressed to them, and names nobody else."""
        work, a = self.work, self.work.roster.numbers["left"][person_in(self.work, person)]
        return (
            cast(Placement, timetable_account.reasons_of(work).of(a))
            if work.has_timetables
            else placement(work.reasons, a)
        )

    def results(self) -> Results:
        """For `write_results`."""
        return account.results_of(self.work)

    @property
    def sentences(self) -> list[str]:
        work = self.work
        names = listing([file.name for file in self.waiting.sources.files]) if self.waiting else ""
        waiting = [f"These files await an answer in the workbench: {names}."] if self.waiting else []
        return [
            *work.overview.sentences,
            *account.about_the_method(work),
            account.about_publishing(work),
            *waiting,
        ]

    def to_dict(self) -> dict[str, Any]:
        """What `matchsway season FILE status --json` prints."""
        plain = ("method", "seed", "pins", "moves", "withdrawn", "added_rules", "told", "to_tell")
        return {
            "format": FORMAT,
            **{key: getattr(self, key) for key in (*plain, "sentences")},
            **(
                self.work.timetables.to_dict()
                if self.work.has_timetables
                else outcome_as_dict(self.overview, None)
            ),
            "how": dict(zip(self.market.left, map(self._how(), self.market.left), strict=True)),
            "objections": self.overview.objections,
            "copies": list(self.work.copies),
            "log": [entry.to_dict() for entry in self.log],
        }

    def __repr__(self) -> str:
        return f"<Season: {' '.join(self.sentences)}>"

    # Choosing a method.

    def compare(self, seed: int | None = None, *, effort: float = methods.EFFORT) -> Comparison:
        """Carries out every method, and changes nothing. Each objective has this `effort`."""
        return self._compared(self.work.methods, seed, effort)

    def choose(
        self,
        method: str,
        *,
        reason: str = "",
        seed: int | None = None,
        effort: float = methods.EFFORT,
        among: Comparison | None = None,
    ) -> Step:
        """Gives out all places anew, around the pins: by "lottery", or by an objective of `allocate`.

        `among` is what `compare` returned, so that the method need not be carried out again.
        """
        if method not in self.work.methods:
            raise InputError(f"the method must be one of {listing(self.work.methods)}, not {quoted(method)}")
        if among and seed not in (None, among.seed):
            raise InputError(f"the methods were compared with the seed {among.seed}, not {quoted(seed)}")
        comparison = among or self._compared([method], seed, effort)
        return Step(self, methods.choose(self.work, method, comparison), reason)

    def break_ties(self, rule: TieBreak, *, reason: str = "", seed: int | None = None) -> Step:
        """As choosing the lottery, with any of a market's tie rules."""
        if rule not in get_args(TieBreak):
            raise InputError(f"the tie rule must be one of {listing(get_args(TieBreak))}")
        return Step(self, methods.break_ties(self.work, rule, self._seed(seed)), reason)

    # Adjusting.

    def move(
        self,
        person: Name,
        place: Name | None,
        *,
        reason: str = "",
        period: Name | None = None,
        instead_of: Name | None = None,
    ) -> Step:
        """Changes this one place, even if that overfills or breaks a rule. They need not have listed it.

        In a timetable it is for one `period`. They give up what is in its way, and if they must, their worst
        place or the one that it is `instead_of`. No place frees the period, or with none all their periods.
        """
        return Step(self, hold(self.work, person, place, period, instead_of, is_move=True), reason)

    def pin(
        self,
        person: Name,
        place: Name | None,
        *,
        reason: str = "",
        period: Name | None = None,
        instead_of: Name | None = None,
    ) -> Step:
        """Gives them the place, listed or not, and makes room. Later steps leave them there.

        The `period` and `instead_of` are as in `move`.
        """
        return self._settled(hold(self.work, person, place, period, instead_of, is_move=False), reason)

    def release(self, person: Name, *, reason: str = "") -> Step:
        """Takes back a pin or a move."""
        return self._settled(self._adjusting.release(self.work, person_in(self.work, person)), reason)

    def set_capacities(self, capacities: Mapping[Any, int | None], *, reason: str = "") -> Step:
        """Of places or supervisors. 0 cancels a place, and None leaves a supervisor with no limit."""
        return self.set_limits(capacities, {}, reason=reason)

    def set_minimums(self, minimums: Mapping[Any, int], *, reason: str = "") -> Step:
        """Of places or supervisors."""
        return self.set_limits({}, minimums, reason=reason)

    def set_limits(
        self, capacities: Mapping[Any, int | None], minimums: Mapping[Any, int], *, reason: str = ""
    ) -> Step:
        """Both in one step."""
        limits = OwnLimits(
            limits_in(self.work, capacities, "capacity"), limits_in(self.work, minimums, "minimum")
        )
        return self._settled(adjusting.set_limits(self.work, limits), reason)

    def make_room(self, place: Name, *, reason: str = "") -> Step:
        """Gives an overfilled place as many places as it has people, and pins those who were moved there."""
        return self._settled(self._adjusting.make_room(self.work, place_in(self.work, place)), reason)

    # Rules that are in no file.

    def add_rules(self, *, reason: str = "", **rules: Any) -> Step:
        """Adds quotas, teams and the like, by the keywords of `Market`."""
        return self._settled(own_rules.add(self.work, rules), reason)

    def limit_each(
        self, column: str, *, most: int | None = None, least: int | None = None, reason: str = ""
    ) -> Step:
        """Adds a quota in every group for each value of one of the people's columns, such as their class."""
        most, least = (None if n is None else whole_number(n, "a quota", 0) for n in (most, least))
        return self._settled(own_rules.limit_each(self.work, str(column), most, least), reason)

    def admit_only(self, place: Name, column: str, whom: str, *, reason: str = "") -> Step:
        """Opens a place only to those with some values in one of the people's columns, such as "8-9"."""
        return self._settled(
            own_rules.admit_only(self.work, place_in(self.work, place), str(column), str(whom)), reason
        )

    def drop_rule(self, number: int, *, reason: str = "") -> Step:
        """Takes back one of the `added_rules`, counting from 1."""
        return self._settled(own_rules.drop(self.work, whole_number(number, "the rule's number", 1)), reason)

    def rule_costs(self, *, reason: str = "") -> Step:
        """Says what each kind of rule costs, and changes nothing."""
        return Step(self, own_rules.costs(self.work, self._monitor or Monitor()), reason)

    # Those who sent nothing.

    def add_class_list(self, people: PathLike | File | Sequence[Name], *, reason: str = "") -> Step:
        """Adds, with no choices, everyone on a list who does not take part yet and has not withdrawn."""
        given = people if isinstance(people, File | list | tuple) else File.at(cast(PathLike, people))
        return self._settled(class_lists.add_missing(self.work, given), reason)

    def fill(self, *, left_over: bool = False, reason: str = "") -> Step:
        """From now on, puts those with no choices wherever there is room, after everyone else.

        With `left_over`, it does so for anyone who has no place.
        """
        return Step(self, filling.fill(self.work, "anyone" if left_over else "no choices"), reason)

    def stop_filling(self, *, reason: str = "") -> Step:
        """Takes back `fill`. Places that have been published stay."""
        return Step(self, filling.fill(self.work, None), reason)

    # Publishing, and late changes.

    def publish(self, *, reason: str = "") -> Step:
        """Records that everyone has been told. From then on, what they were last told is a promise."""
        work, people = self.work, self.work.roster.nouns.left
        told = work.to_tell if work.published else list(work.places)
        again = f"Told {people.counted(len(told))} again" if told else "Found nobody to tell again"
        title = again if work.published else "Published the results"
        notes = [] if work.published else [f"All {people.counted(len(told))} now count as told."]
        return Step(self, Proposal(title, work.telling(), notes=notes, told=told), reason)

    def tell(self, *, reason: str = "") -> Step:
        """Records that those in `to_tell` have been told. It is `publish` by another name."""
        return self.publish(reason=reason)

    def withdraw(self, person: Name, *others: Name, reason: str = "") -> Step:
        """They stay withdrawn whatever newer files say, until they are taken back."""
        people = list(dict.fromkeys(person_in(self.work, each) for each in (person, *others)))
        return self._settled(late_changes.withdraw(self.work, people), reason)

    def take_back(self, person: Name, *, reason: str = "") -> Step:
        """One who has withdrawn takes part again."""
        return self._settled(late_changes.take_back(self.work, anyone(self.work, person)), reason)

    def add(
        self,
        person: Name,
        choices: Sequence[Name],
        *,
        reason: str = "",
        details: Mapping[str, str] | None = None,
    ) -> Step:
        """Adds a latecomer, with their `choices` best first.

        The `details` fill the form's own columns, by header.
        """
        if isinstance(choices, str) or not isinstance(choices, Sequence):
            raise InputError(f"the choices must be a list of names, best first, not {quoted(choices)}")
        wanted, cells = (
            [place_in(self.work, b) for b in choices],
            {k: str(x) for k, x in (details or {}).items()},
        )
        return self._settled(late_changes.add(self.work, as_name(person, "add"), wanted, cells), reason)

    def cancel(self, place: Name, *, reason: str = "", period: Name | None = None) -> Step:
        """Closes a place, or closes it in one `period`, and releases anyone who is held there."""
        work, name = self.work, place_in(self.work, place)
        if (when := period_in(work, period)) is None:
            return self._settled(late_changes.cancel(work, name), reason)
        return self._settled(timetable_adjusting.cancel_in(work, name, when), reason)

    def reopen(self, place: Name, period: Name, *, reason: str = "") -> Step:
        """Takes back the cancellation of a place in one period."""
        work = self.work
        return self._settled(timetable_adjusting.reopen(work, place_in(work, place), period), reason)

    def update(
        self,
        *newer: Market | PathLike,
        reason: str = "",
        renamed: Mapping[Any, Any] | None = None,
        gone: Collection[Any] = (),
        further_rows: bool = False,
        **options: Any,
    ) -> Step:
        """Goes on with a newer market, or with newer files if the season was started from files.

        Tickets, pins, withdrawals and the organiser's limits stay. `renamed` and `gone` are as in `revise`.
        Files may hold `further_rows`, and take the `options` of `read_market`.
        """
        sources, names = self.work.sources, {"renamed": renamed or {}, "gone": gone}
        if not any(isinstance(each, Market) for each in newer):
            files = [File.at(each) for each in newer if not isinstance(each, Market)]
            later = sources.stating(**options).with_files(files) if files else sources.stating(**options)
            read = (as_further_rows(later, sources) if further_rows else later).read()
            return self.take_in(
                read, names, f"Read {listing([x.name for x in files]) or 'the files again'}", reason
            )
        if len(newer) > 1 or options or further_rows or not isinstance(newer[0], Market):
            raise InputError("a market comes alone, with no files and no options for reading")
        return self.take_in(sources.holding(newer[0]), names, "Took a newer market", reason)

    def adopt(self, results: PathLike | File, *, reason: str = "") -> Step:
        """Goes on from the places in a results file, which count as published if nothing was before."""
        file = results if isinstance(results, File) else File.at(results)
        take = adopting.from_results if self.work.has_timetables else from_results
        return Step(self, take(self.work, file, self._monitor or Monitor()), reason)

    # Asking. Each answer is in the step's sentences. If it found nothing, its season is this one.

    def place_everyone(self, *, reason: str = "", time_limit: float | None = SEARCH_SECONDS) -> Step:
        """Finds the fewest added places that do it, unless another method needs none."""
        return self._search(lambda searches: searches.everyone(), reason, time_limit)

    def add_places(self, number: int, *, reason: str = "", time_limit: float | None = SEARCH_SECONDS) -> Step:
        """Finds the use of so many more that places the most."""
        number = whole_number(number, "the number of places", 1)
        arrays_of(self.market).refuse_timetables("a budget of places")
        return self._search(lambda searches: searches.budget(number), reason, time_limit)

    def places_for(
        self, person: Name, place: Name, *, reason: str = "", time_limit: float | None = SEARCH_SECONDS
    ) -> Step:
        """Finds the fewest added places that give them this choice."""
        wish = self._wish(person, place)
        return self._search(lambda searches: searches.seats_for(*wish), reason, time_limit)

    def tie_break_for(
        self, person: Name, place: Name, *, reason: str = "", time_limit: float | None = SEARCH_SECONDS
    ) -> Step:
        """Finds another tie-break that gives them this choice."""
        arrays_of(self.market).refuse_timetables("another tie-break")
        wish = self._wish(person, place)
        return self._search(lambda searches: searches.ties_for(*wish), reason, time_limit)

    # Going back.

    def keep_copy(self, name: str, *, reason: str = "") -> Step:
        """Keeps the allocation, with its pins and limits, under a name."""
        return Step(self, copies.keep(self.work, name), reason)

    def restore(self, name: str, *, reason: str = "") -> Step:
        """Goes back to a copy. What people were told stays told."""
        return Step(self, copies.restore(self.work, name, self._monitor or Monitor()), reason)

    def delete_copy(self, name: str, *, reason: str = "") -> Step:
        """Deletes a copy."""
        return Step(self, copies.delete(self.work, name), reason)

    def undo(self, earlier: Season) -> Step:
        """Says what going back to an earlier state of this season changes. Nothing is logged."""
        return Step(self, copies.undo(self.work, earlier.work))

    # Internal, for the command line and the workbench: they start from files, and show progress.

    @property
    def details_asked(self) -> list[str]:
        """Internal: the headers under which a latecomer should have `details`."""
        return details_asked(self.work.intake)

    @classmethod
    def from_files(cls, read: Attempt, as_lottery: bool = False, reason: str = "") -> Season:
        """Internal. `as_lottery` says that the tie rule is the method, if that alone gives an allocation."""
        work = _started(read, reason)
        if as_lottery and work.provenance.usual == "draw":
            work = work.noting(provenance=work.provenance._replace(method=LOTTERY))
        return cls._of(work)

    @classmethod
    def from_saved(cls, file: File) -> Season:
        """Internal: `open`, for a file that has been read already."""
        season, waiting = opened(file)
        if season is None:
            raise InputError(
                f"{file.name} has only files that await an answer; open it with matchsway serve --work"
            )
        return cls._of(season.work, waiting)

    def take_in(self, read: Attempt, names: Mapping[str, Any], title: str, reason: str = "") -> Step:
        """Internal: `update`, with files that have been read already."""
        return self._settled(carried(self.work, read, names, title), reason)

    def watched(self, monitor: Monitor) -> Season:
        """Internal: the same season, whose next step reports to the `monitor` and goes by its time limit."""
        return self._of(self.work, self.waiting, monitor)

    def without_caches(self) -> Season:
        """Internal, for a history of many states: it holds none of the arrays worked out for this one."""
        return self._of(replace(self.work), self.waiting)

    def _seed(self, seed: int | None) -> int:
        return self.seed if seed is None else whole_number(seed, "the seed", 0, None)

    @property
    def _adjusting(self) -> Any:
        return timetable_adjusting if self.work.has_timetables else adjusting

    def _wish(self, person: Name, place: Name) -> tuple[Name, Name]:
        work = self.work
        a, b = person_in(work, person), place_in(work, place)
        if not work.intake.accepts(a, b) or (a, b) in origin_of(work.market).opened:
            who, where = work.roster.called("left", a), work.roster.called("right", b)
            raise InputError(
                f"{where} is not among the choices of {who}, so only a pin or a move can give it"
            )
        return a, b

    def _compared(self, names: Collection[str], seed: int | None, effort: float) -> Comparison:
        monitor = self._monitor or Monitor()
        return methods.compared(self.work, names, self._seed(seed), seconds(effort, "the effort"), monitor)

    def _settled(self, proposal: Proposal, reason: str) -> Step:
        if proposal.work is not None:
            proposal = settled(self.work, proposal, self._monitor or Monitor())
        return Step(self, proposal, reason)

    def _search(self, ask: Callable[[Searches], Proposal], reason: str, time_limit: float | None) -> Step:
        kind: Any = TimetableSearches if self.work.has_timetables else Searches
        return Step(self, ask(kind(self.work, self._monitor or Monitor(seconds(time_limit)))), reason)


def saved(season: Season | None, waiting: Waiting | None) -> bytes:
    from matchsway.season.saving import stored  # it loads msgspec

    return stored.saved(season.work if season else None, waiting)


def opened(file: File, on_page: bool = False) -> tuple[Season | None, Waiting | None]:
    from matchsway.season.saving import stored

    work, waiting = stored.opened(file, on_page)
    return Season._of(work) if work else None, waiting


def _started(read: Attempt, reason: str = "") -> Work:
    names = [file.name for file in read.sources.files]
    entry = log.Entry(log.now(), f"Read {listing(names)}" if names else "Started from a market", reason, "")
    return first_look(Work(Intake(read), {}, log=(entry,)))


class Step(Tabular):
    """What a step would do. Nothing has changed until you go on from its `season`."""

    def __init__(self, before: Season, proposal: Proposal, reason: str = "") -> None:
        if not isinstance(reason, str):
            raise InputError(f"the reason must be text, not {quoted(reason)}")
        proposal = filling.filled(proposal, before.work)
        self._proposal, self.title, self.reason = proposal, proposal.title, reason
        self.kind, self.about, self.asks_first = proposal.kind, proposal.about, proposal.asks_first
        self.findings, self.proofs = list(proposal.findings), list(proposal.proofs)
        self.changes: list[Change] = changes_of(proposal, before.work)  # the losses first
        self.left_out = left_out_by(proposal, before.work)  # those who are new, and get no place
        self.notes = notes_on(proposal, before.work, self.left_out)
        self._publishes = bool(proposal.told) and not before.work.published
        self.season = Season._of(self._logged(before.work), before.waiting)

    @classmethod
    def showing(cls, season: Season, title: str, notes: Sequence[str] = ()) -> Step:
        """Internal: for a season that has just been started or opened."""
        return cls(season, Proposal(title, season.work, "start", notes=notes))

    def _logged(self, before: Work) -> Work:
        if (work := self._proposal.work) is None or self.kind in ("start", "undo"):
            return work or before
        # Against a first look, changes mean nothing.
        changes = self.changes if self.kind != "first choice" and work.begun else []
        effect = " ".join([*self.notes, *[totals_in_words(self.totals)] * bool(changes)])
        entry = log.Entry(
            log.now(),
            self.title,
            self.reason,
            effect,
            tuple(changes),
            tuple(self._proposal.told),
            self._publishes,
        )
        return work.noting(log=(*before.log, entry))

    def applied_to(self, season: Season, reason: str = "") -> Step:
        """Internal: for a preview that has waited, while at most the copies of its season have changed."""
        step, work = copy(self), self._proposal.work
        step._proposal = self._proposal._replace(work=work and work.noting(copies=season.work.copies))
        step.reason = reason or self.reason
        step.season = Season._of(step._logged(season.work), season.waiting)
        return step

    @property
    def has_effect(self) -> bool:
        """Otherwise its `season` is as before, and nothing was logged."""
        return self._proposal.work is not None

    @property
    def totals(self) -> dict[Effect, int]:
        return totals_of(self.changes)

    @property
    def others(self) -> list[Change]:
        """The changes, but for that of the person whom the step is about."""
        return [change for change in self.changes if change.left != self.about]

    @property
    def losers(self) -> list[Name]:
        """Those of the `others` who are worse off. From one first look to the next, nobody is."""
        others = self.others if self.season.work.begun else ()
        return [change.left for change in others if change.effect in ("unplaced", "worse")]

    @cached_property
    def standing(self) -> list[str]:
        """How the allocation stands afterwards, measured with every pin and move."""
        return [self.season.overview.sentences[0], *self.season.overview.complaints]

    @property
    def sentences(self) -> list[str]:
        """All but the `changes`, each of which prints as a sentence."""
        if not self.has_effect:
            return self.findings or [f"{self.title}."]
        totals = [totals_in_words(self.totals)] if self.kind in ("amendment", "replacement", "undo") else []
        return [f"{self.title}.", *self.findings, *self.notes, *totals, *self.standing, *self.proofs]

    def _table(self) -> Tabulation:
        return tabulated(Change._fields, self.changes)

    def to_dict(self) -> dict[str, Any]:
        """What `matchsway season FILE STEP --json` prints."""
        return {
            "format": FORMAT,
            **{key: getattr(self, key) for key in ("title", "reason", "has_effect", "sentences", "totals")},
            "changes": [change._asdict() for change in self.changes],
            **(
                timetables_as_dict(self.season.assignment, self.season.market.takes)
                if self.season.work.has_timetables
                else places_as_dict(self.season.matching)
            ),
            "to_tell": self.season.to_tell,
        }

    def __repr__(self) -> str:
        return f"<Step: {' '.join(self.sentences)}>"
