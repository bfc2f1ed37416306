"""Exhaustive search, straight from the definitions. It shares no code with the package.

Left agents are named l0, l1, ... and right agents r0, r1, ..., so one dictionary holds both sides.
"""

from dataclasses import dataclass, field, replace
from heapq import heappop, heappush
from itertools import combinations, permutations, takewhile
from math import inf

OBJECTIVES = {"most-placed": "placed", "best-ranks": "ranks"}


@dataclass
class Case:
    lists: dict
    seats: dict
    aim: str = "stable"
    pairs: list = field(default_factory=list)
    action: str = "swap"
    protect: list = field(default_factory=list)
    prices: dict = field(default_factory=dict)
    candidates: list = field(default_factory=list)
    edit_goal_agents: bool = False
    price: int = 1
    add: int | None = None
    remove: int = 0
    tiers: dict = field(default_factory=dict)  # per agent with ties, each partner's choice number
    placed: dict = field(default_factory=dict)  # the options of Placed
    goals: list = field(default_factory=list)  # if there are several: cases of which only the goal counts
    budget: int | None = None  # for the objectives
    others: list = field(default_factory=list)  # in a mix: cases of which only the action counts


def left_of(lists):
    return [a for a in lists if a[0] == "l"]


def acceptable_pairs(lists):
    return [(a, b) for a in left_of(lists) for b in lists[a]]


def blocking_pairs(lists, seats, matching):
    def wants(x, y):
        partners = [b if a == x else a for a, b in matching if x in (a, b)]
        return len(partners) < seats.get(x, 1) or any(lists[x].index(y) < lists[x].index(p) for p in partners)

    return (
        (a, b) for a, b in acceptable_pairs(lists) if (a, b) not in matching and wants(a, b) and wants(b, a)
    )


def matchings(lists, seats):
    found = [frozenset()]
    for a in left_of(lists):
        found += [
            m | {(a, b)} for m in found for b in lists[a] if sum(y == b for _, y in m) < seats.get(b, 1)
        ]
    return found


def stable_matchings(lists, seats):
    """Backtracking that drops a partial matching once two of its left agents show a blocking pair."""

    def envies(a, mine, other, b):
        return (
            b in lists[a]
            and (mine is None or lists[a].index(b) < lists[a].index(mine))
            and lists[b].index(a) < lists[b].index(other)
        )

    partial = [{}]
    for a in left_of(lists):
        partial = [
            {**m, a: b}
            for m in partial
            for b in [*lists[a], None]
            if (b is None or list(m.values()).count(b) < seats.get(b, 1))
            and not any(envies(a, b, x, y) or envies(x, y, a, b) for x, y in m.items())
        ]
    whole = (frozenset((a, b) for a, b in m.items() if b is not None) for m in partial)
    return [m for m in whole if not any(blocking_pairs(lists, seats, m))]


def choice_number(case, x, y):
    return case.tiers.get(x, {}).get(y) or [*case.lists[x], None].index(y) + 1


def tie_breaks(case, x):
    """The other orders of a list that overturn no strict preference."""
    orders = [list(order) for order in permutations(case.lists[x])][1:]
    return [order for order in orders if sorted(order, key=lambda y: choice_number(case, x, y)) == order]


def loss(case, matching):
    partner = dict(matching)
    agents = case.placed.get("agents") or [
        a for a in left_of(case.lists) if case.lists[a] or case.aim != "placed"
    ]
    numbers = {a: choice_number(case, a, partner.get(a)) for a in agents}
    if case.aim == "best-ranks":
        return sum(numbers.values())
    spare = len(agents) - case.placed.get("at_least", len(agents))
    return sum(a not in partner or numbers[a] > case.placed.get("top", inf) for a in agents) - spare


def meets(case, matching):
    """Of a goal that asks for some stable matching."""
    if case.aim == "several":
        return all(meets(replace(goal, tiers=case.tiers), matching) for goal in case.goals)
    if case.aim == "placed":
        return loss(case, matching) <= 0
    return matching & set(case.pairs) == (set(case.pairs) if case.aim.startswith("include") else set())


def goal_holds(case, lists, seats):
    if case.aim in ("several", "placed"):
        return any(meets(case, matching) for matching in stable_matchings(lists, seats))
    pairs = frozenset(case.pairs)
    target = frozenset((a, b) for a, b in pairs if a in lists and b in lists)
    fitting = all(b in lists[a] and sum(y == b for _, y in target) <= seats.get(b, 1) for a, b in target)
    if "clude" not in case.aim and not fitting:
        return False
    if case.aim in ("stable", "unstable"):
        return any(blocking_pairs(lists, seats, target)) == (case.aim == "unstable")
    stable = stable_matchings(lists, seats)
    if case.aim.startswith("unique"):
        return len(stable) == 1 and (case.aim == "unique-any" or stable[0] == target)
    fits = [meets(case, m) for m in stable]
    return all(fits) if case.aim.endswith("every") else any(fits)


ORDERINGS = ("tiebreak", "swap", "reorder")


def parts(case):
    """One case for each action of a mix, in the order in which they are applied."""
    return sorted([case, *case.others], key=lambda part: part.action not in ORDERINGS)


def absent(case):
    return {agent for part in parts(case) for agent in part.candidates}


def names_pairs(case):
    return "clude" in case.aim or case.aim == "several"


def subjects(case, part):
    """The agents, or for Forbid the pairs, that one action may edit."""
    spared = set(part.protect)
    if part.action == "forbid":
        return [p for p in acceptable_pairs(case.lists) if p not in case.pairs and not spared & set(p)]
    if part.action in ("reorder", "delete", "split") and names_pairs(case) and not part.edit_goal_agents:
        spared |= {agent for pair in case.pairs for agent in pair}
    if part.action == "delete":
        spared |= absent(case)
    if part.action == "seats":
        spared |= set(left_of(case.lists))
    return [a for a in (part.candidates if part.action == "add" else case.lists) if a not in spared]


def edit_cost(case, part, subject, value, tie_break=None):
    units = 1
    if part.action == "swap":
        units = sum(
            value.index(x) > value.index(y) for x, y in combinations(tie_break or case.lists[subject], 2)
        )
    if part.action == "seats":
        units = abs(value - case.seats.get(subject, 1))
    return part.prices.get(subject, part.price) * units


def edited(case, edits):
    """The lists and seats after the `edits`, which map (action, subject) to a list, a capacity or None."""

    def by(action):
        return {subject: value for (kind, subject), value in edits.items() if kind == action}

    gone = absent(case) - set(by("add")) | set(by("delete")) | set(by("forbid"))
    moved = by("split")
    return {
        x: [y for y in ranking if not gone & {y, (x, y), (y, x)} and (x in moved) == (y in moved)]
        for x, ranking in (case.lists | by("tiebreak") | by("swap") | by("reorder")).items()
        if x not in gone
    }, case.seats | by("seats")


def capacities(case, part, b):
    now = case.seats.get(b, 1)
    most = max(now, len(case.lists[b]) + 1) if part.add is None else now + part.add
    return [n for n in range(max(0, now - part.remove), min(most, 10**9) + 1) if n != now]


def plans(case):
    """Every plan with its cost, cheapest first."""
    options = []  # the cost, what no other edit may touch again, and the edits
    for part in parts(case):
        for subject in subjects(case, part):
            slot, values = (part.action, subject), [None]
            if part.action in ORDERINGS:
                slot, values = subject, [list(order) for order in permutations(case.lists[subject])][1:]
            if part.action == "tiebreak":
                values = tie_breaks(case, subject)
            if part.action == "seats":
                values = capacities(case, part, subject)
            options += [
                (edit_cost(case, part, subject, x), slot, {(part.action, subject): x}) for x in values
            ]
    swap = next((part for part in parts(case) if part.action == "swap"), None)
    for cost, x, edits in [option for option in options if swap and ("tiebreak", option[1]) in option[2]]:
        for order in map(list, permutations(case.lists[x]) if x in subjects(case, swap) else ()):
            if extra := edit_cost(case, swap, x, order, edits["tiebreak", x]):
                options.append((cost + extra, x, {**edits, ("swap", x): order}))
    options.sort(key=lambda option: option[0])

    def extend(kept, last):
        """Queue the options `kept` with the first one after `last` that edits another subject."""
        used = {options[i][1] for i in kept}
        for i in range(last + 1, len(options)):
            if options[i][1] not in used:
                heappush(queue, (sum(options[k][0] for k in (*kept, i)), (*kept, i)))
                return

    queue = [(0, ())]
    while queue:
        cost, plan = heappop(queue)
        yield cost, {key: x for i in plan for key, x in options[i][2].items()}
        extend(plan, plan[-1] if plan else -1)
        if plan:
            extend(plan[:-1], plan[-1])


def optimum_range(case, effort=600):
    """(low, high) around the optimum: equal unless `effort` plans were too few; inf means impossible."""
    for tried, (cost, edits) in enumerate(plans(case)):
        if goal_holds(case, *edited(case, edits)):
            return cost, cost
        if tried >= effort:
            return cost, inf
    return inf, inf


def least_loss(case, edits):
    return min(loss(case, matching) for matching in stable_matchings(*edited(case, edits)))


def loss_range(case, effort=600):
    """(low, high) around the least loss within the budget."""
    best = inf
    for tried, (_, edits) in enumerate(takewhile(lambda plan: plan[0] <= case.budget, plans(case))):
        if tried > effort:
            return 0, best
        best = min(best, least_loss(case, edits))
    return best, best
