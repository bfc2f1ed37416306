"""The rules without the objections, for HiGHS.

It has to decide only which groups run and which edits are made. The pairs may be held in part: given those
decisions, the best allocation is a flow, and so is whole. Each of the solver's solutions is made into a plan
by that flow, and by settling its objections. Where it matters who is in a group, a flow will not do, and the
solver has to decide the pairs too.
"""

from __future__ import annotations

from matchsway.questions.plan import Plan
from matchsway.questions.verify import replayed
from matchsway.solving.cpsat.encoding import true_ones
from matchsway.solving.cpsat.formula import Value
from matchsway.solving.engine.search import IMPOSSIBLE, Search
from matchsway.solving.flows.contenders import any_opinion
from matchsway.solving.flows.network import flow_seconds
from matchsway.solving.rules.exact import allocated_in
from matchsway.solving.rules.first_allocations import best_flow
from matchsway.solving.rules.highs import LinearFormula
from matchsway.solving.rules.settling import settled

_SHARE = 0.25  # of the time left, where objections may raise the cost above its bound


def run(search: Search) -> None:
    question, ceiling, formula = search.question, search.ceiling, LinearFormula(search.check)
    allocated = allocated_in(formula, search)
    by_flow = not allocated.limits.weighs_people

    def offer(value: Value) -> None:
        changes = allocated.market.plan(value, None).changes
        edited = replayed(question, Plan(changes))[0].edited()
        assert edited.ruled is not None
        if by_flow:
            tallies = [edited.tally(tally) for tally in (*question.held, question.tallied)]
            choice = best_flow(edited.ruled, tallies, search.seed, allocated.running(value))
        else:
            choice = edited.forward(question.lists.choice(true_ones(allocated.held, value)))
        search.spend(flow_seconds(question.lists.n_pairs) + search.work_to_verify)
        if choice is not None and (choice := settled(edited.ruled, choice, search.affords)) is not None:
            search.consider(Plan(changes, edited.back(choice)))

    opinions = any_opinion(question.arrays)
    seconds = search.remaining * (_SHARE if opinions and not search.in_lane else 1)
    fractional = [*allocated.held, *allocated.single] if by_flow else []
    formula.minimise_for(search, allocated.objective, ceiling, fractional, seconds, offer)
    every_pair = allocated.market.cost or not opinions  # otherwise some were left out, for their objections
    if search.bound >= IMPOSSIBLE and every_pair:
        search.reason = "no allocation that does so keeps the rules, whether or not anyone objects to it"
