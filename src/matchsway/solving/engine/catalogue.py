"""What each method is: its name, where its code lives, and the questions that it answers.

When a method runs, and for how long, is in `schedule`.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from importlib import import_module
from typing import NamedTuple

from matchsway.questions.actions import ACTIONS, Action, Add, Delete, Forbid, Reorder, Seats, Swap, Tiebreak
from matchsway.questions.question import Question
from matchsway.questions.setting import (
    EXCLUDING,
    IMPROVING,
    INCLUDING,
    OPEN_ENDED,
    RULED,
    SINGLE,
    SOLVING,
    TALLIED,
    Aim,
)
from matchsway.solving.engine import conditions as needs
from matchsway.solving.engine.search import Search


class Scope(NamedTuple):
    """A kind of question."""

    aims: Collection[Aim]
    actions: Collection[type[Action]]  # each alone
    conditions: Collection[needs.Condition] = ()
    mixes: bool = False  # and any mix of actions
    ruled: bool = False  # it is about markets with rules; otherwise, only about those without

    def covers(self, question: Question) -> bool:
        """Whatever the conditions."""
        by_a_mix = self.mixes and len(question.terms) > 1
        fits = question.aim in self.aims and self.ruled == (question.rules is not None)
        return fits and (question.by(*self.actions) or by_a_mix)

    def unmet(self, question: Question) -> list[str]:
        """The conditions that the question fails. One that no edit can help needs none."""
        return (
            [] if question.obstacle else [need.text for need in self.conditions if not need.holds(question)]
        )

    def has(self, question: Question) -> bool:
        """Whether it is of this kind, and meets the conditions too."""
        return self.covers(question) and not self.unmet(question)


class Method(NamedTuple):
    name: str
    entry: str  # "module" for its function `run`, or "module:function"; see `steps`
    summary: str
    scopes: Sequence[Scope]
    exact: bool = False  # given time, it proves its answer
    polynomial: bool = False
    random: bool = False  # a second copy finds other plans

    def applies(self, question: Question) -> bool:
        return any(scope.has(question) for scope in self.scopes)

    def steps(self, search: Search, copy: int) -> Iterator[None]:
        """The function takes the search, and if it is random the copy's number. It may yield, to pause."""
        module, _, name = self.entry.partition(":")
        function = getattr(import_module(f"matchsway.solving.{module}"), name or "run")
        yield from (function(search, copy) if self.random else function(search)) or ()


PAPER_ACTIONS = (Swap, Reorder, Forbid, Delete, Add)
EVERY_ACTION = tuple(ACTIONS.values())
ANYTHING = Scope(list(Aim), EVERY_ACTION, mixes=True)
ANY_MIX = Scope(SINGLE, [], mixes=True)
SEVERAL_GOALS = ANYTHING._replace(aims=[Aim.SEVERAL])
UNDER_RULES = Scope(RULED, [Seats, Delete, Forbid, Tiebreak], mixes=True, ruled=True)

_ON_PAIRS = (*INCLUDING, *EXCLUDING)
PRICED = Scope([*_ON_PAIRS, Aim.STABLE], needs.PRICED_ACTIONS, [needs.PRICED_EDITS], mixes=True)
_ON_LISTS = (Swap, Reorder, Forbid)
_PLACING = (Aim.PLACED, Aim.MOST_PLACED)
_MARRIAGE = [needs.ONE_TO_ONE, needs.COMPLETE, needs.BALANCED]
_PERFECT_TARGET = [needs.ONE_TO_ONE, needs.COMPLETE, needs.EVERYONE_MATCHED]
_PAPER_REORDER = Scope(
    [Aim.INCLUDE], [Reorder], [*_MARRIAGE, needs.UNIT_PRICES, needs.UNPROTECTED, needs.GOAL_SPARED]
)
_PAPER_DELETE = Scope([Aim.INCLUDE], [Delete], [needs.ONE_TO_ONE, needs.UNIT_PRICES, needs.UNPROTECTED])
_UNIQUE_BY_SWAP = Scope([Aim.UNIQUE], [Swap])
_ON_A_LIVE_MARKET = [Scope(OPEN_ENDED, PAPER_ACTIONS), _UNIQUE_BY_SWAP]


def _stable_by(action: type[Action], *conditions: needs.Condition) -> list[Scope]:
    return [Scope([Aim.STABLE], [action], conditions)]


# fmt: off
_EXACT_AND_POLYNOMIAL = (
    Method("blocking-pairs", "polynomial.repair", "forbid the blocking pairs", _stable_by(Forbid)),
    Method("vertex-cover", "polynomial.repair", "cover the blocking pairs", _stable_by(Reorder)),
    Method("min-cut", "polynomial.repair", "a minimum cut over the blocking pairs", _stable_by(Swap)),
    Method("arborescence", "polynomial.unique_forbid", "two minimum arborescences",
           [Scope([Aim.UNIQUE], [Forbid])]),
    Method("forced-additions", "polynomial.stable_add", "add whom the target forces",
           _stable_by(Add, *_PERFECT_TARGET)),
    Method("forced-seats", "polynomial.stable_seats", "give each the seats that the target forces",
           _stable_by(Seats)),
    Method("tie-cover", "ties.cover", "cover the pairs that block only by a tie-break", _stable_by(Tiebreak)),
    Method("conflicts", "polynomial.include_delete", "delete the agents in conflict", [_PAPER_DELETE]),
    Method("cheapest-block", "polynomial.unstable", "make the cheapest pair block",
           [Scope([Aim.UNSTABLE], PAPER_ACTIONS)]),
)
_FIRST_ANSWERS_AND_BOUNDS = (
    Method("two-approx", "first_answers.two_approx", "reorder those in conflict: at most twice the optimum",
           [_PAPER_REORDER]),
    Method("first-look", "first_answers.first_look", "see if the goal holds, and bound it by its conflicts",
           [Scope(SOLVING, EVERY_ACTION, mixes=True)]),
    Method("assignment", "bounds.assignment", "bound by how many any matching could place",
           [Scope(TALLIED, EVERY_ACTION, mixes=True)]),
    Method("flow", "flows.flow", "the best matching, whatever the right agents prefer",
           [Scope(TALLIED, [Tiebreak])]),
    Method("least-cutoffs", "seats.least_cutoffs", "admit the pairs, and fill the seats that this frees",
           [Scope([Aim.INCLUDE], [Seats])]),
    Method("ample-seats", "seats.ample", "add every seat that could be added", [Scope(TALLIED, [Seats])]),
    Method("augmenting", "first_answers.augmenting", "move agents along to free seats, and make that stable",
           [Scope(_PLACING, _ON_LISTS)]),
    Method("tie-crowding", "ties.crowding", "bound by the rivals who have nowhere as good to go",
           [Scope(INCLUDING, [Tiebreak], [needs.TIEBREAK, needs.ONE_AT_A_TIME], mixes=True)]),
    Method("favoured", "ties.favoured", "break the ties in the goal's favour, and ask the other actions",
           [Scope(SINGLE, [Tiebreak], [needs.FREE_TIES], mixes=True)]),
    Method("direct", "first_answers.direct", "override the claims of the goal's agents",
           [Scope([*_ON_PAIRS, Aim.SEVERAL], [*_ON_LISTS, Delete])]),
    Method("successors", "first_answers.successors", "give everyone a successor that leads to no cycle",
           [Scope([Aim.UNIQUE, Aim.UNIQUE_ANY], _ON_LISTS)]),
    Method("extreme-cuts", "bounds.extreme_cuts", "bound by a rotation that every cheapest repair leaves",
           [_UNIQUE_BY_SWAP]),
    Method("greedy", "first_answers.greedy", "edit the agents most to blame",
           [Scope([Aim.STABLE, Aim.UNIQUE], [Delete, Add])]),
    Method("rules-first", "rules.first_allocations", "close groups until the rest can run", [UNDER_RULES]),
)
_WALKS = (
    Method("annealing", "annealing.walkers", "local search over the edits", _ON_A_LIVE_MARKET),
    Method("cutoff-walk", "seats.cutoff_walk", "local search over the cutoffs", [Scope(TALLIED, [Seats])]),
    Method("tie-flow", "ties.tie_flow", "local search over cutoffs, with a flow for the ties",
           [Scope(_PLACING, [Tiebreak])]),
    Method("tie-walk", "ties.tie_walk", "local search over the tie-breaks, and the other actions on each",
           [Scope([Aim.INCLUDE, *TALLIED], [Tiebreak]),
            Scope([Aim.INCLUDE, *TALLIED], [], [needs.FREE_TIES], mixes=True)]),
)
_SEARCHES = (
    Method("sieve", "sieve.rounds", "split the goal into cases, and rule out ever dearer plans in each",
           _ON_A_LIVE_MARKET),
    Method("prices", "pricing.bounding", "charge each agent for its pairs, and split where that falls short",
           [PRICED]),
    Method("obstacle-tree", "obstacles.obstacle_tree", "branch on who could end a blocking pair or rotation",
           [Scope([Aim.UNIQUE], [Delete, Add, Reorder])]),
    Method("by-root", "cpsat.by_root", "a small model for each agent that could be left uncourted",
           [_UNIQUE_BY_SWAP]),
    Method("cutoff-tree", "seats.cutoff_tree", "branch on admitting someone whom the goal wants elsewhere",
           [Scope([Aim.EXCLUDE, *_PLACING], [Seats], [needs.NO_REMOVAL])]),
    Method("tie-searches", "ties.searches", "the other actions' searches, on the best tie-break so far",
           [ANY_MIX._replace(conditions=[needs.FREE_TIES])]),
    Method("part-searches", "mixes.parts", "the methods of each action of a mix, alone", [ANY_MIX]),
    Method("each-goal", "mixes.each_goal", "the methods of each of several goals, alone", [SEVERAL_GOALS]),
    Method("rules-relaxed", "rules.relaxed", "a model of the rules without the objections, solved by HiGHS",
           [UNDER_RULES._replace(aims=TALLIED)]),
    Method("rules-nearby", "rules.exact:nearby", "the exact model, solved in parts around the best plan",
           [UNDER_RULES._replace(aims=IMPROVING)]),
)
_EXACT_SEARCHES = (
    Method("rules-model", "rules.exact", "a model of the rules and the objections, solved by OR-Tools",
           [UNDER_RULES]),
    Method("growing-model", "cpsat.growing", "a model of only the obstacles that its solutions run into",
           [Scope([Aim.STABLE, Aim.UNIQUE], [Delete, Add])]),
    Method("cutoff-model", "seats.cutoff_model", "a model of the cutoffs alone",
           [Scope([Aim.INCLUDE, Aim.EXCLUDE, Aim.SEVERAL, *TALLIED], [Seats], [needs.NO_REMOVAL])]),
    Method("cp-sat", "cpsat.whole_model", "a model of the whole question, solved by OR-Tools", [ANYTHING]),
    Method("xp", "parameterised.xp", "guess who reorders, and how",
           [_PAPER_REORDER, Scope([Aim.UNIQUE], [Reorder], [*_PERFECT_TARGET, needs.UNIT_PRICES])]),
    Method("search-tree", "parameterised.search_tree", "branch on a blocking pair", _stable_by(Delete)),
    Method("completions", "parameterised.completions", "try every way to complete the pairs to a matching",
           [Scope([Aim.INCLUDE], _ON_LISTS, _MARRIAGE)]),
)
# fmt: on

METHODS = {
    method.name: method
    for method in (
        *(method._replace(exact=True, polynomial=True) for method in _EXACT_AND_POLYNOMIAL),
        *(method._replace(polynomial=True) for method in _FIRST_ANSWERS_AND_BOUNDS),
        *(method._replace(random=True) for method in _WALKS),
        *_SEARCHES,
        *(method._replace(exact=True) for method in _EXACT_SEARCHES),
    )
}

# Names that a release had, and the methods that took their work over.
RETIRED = {"parts": "part-searches", "one-way": "prices", "one-way-coarse": "prices"}
