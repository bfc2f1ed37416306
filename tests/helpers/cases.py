"""Random small questions, and the comparison of an answer with exhaustive search."""

import random
from contextlib import contextmanager
from dataclasses import replace
from math import inf
from unittest import mock

import exhaustive
import tied
from exhaustive import Case
from hypothesis import assume
from hypothesis import strategies as st

import matchsway as ms
from matchsway.market.market import arrays_of
from matchsway.questions.actions import ACTIONS
from matchsway.questions.goals import Objective
from matchsway.questions.question import pose
from matchsway.solving.engine import conditions as needs
from matchsway.solving.engine import schedule
from matchsway.solving.engine.result import conclude
from matchsway.solving.engine.search import Search
from matchsway.solving.pricing.tariff import Fact
from matchsway.solving.pricing.tree import PriceTree
from matchsway.solving.solve import run_without_search

randoms = st.randoms(use_true_random=True)
LARGEST = 10**9  # of prices and capacities


def random_lists(rng, conditions=(), largest=4):
    balanced = needs.BALANCED in conditions or needs.EVERYONE_MATCHED in conditions or rng.random() < 0.5
    n_left = rng.choice([2, *range(3, largest + 1), largest]) + (not balanced and rng.random() < 0.4)
    n_right = n_left if balanced else rng.randint(1, largest)
    left, right = [f"l{i}" for i in range(n_left)], [f"r{i}" for i in range(n_right)]
    density = 1 if needs.COMPLETE in conditions else rng.choice([0.6, 0.8, 1, 1])
    liking = {(a, b): rng.random() for a in left for b in right if rng.random() < density} or {
        ("l0", "r0"): 0
    }
    # Opposed sides have many stable matchings, which uniform markets this small rarely do.
    noise = rng.choice([0.1, 0.5, 100])
    liked = {pair: noise * rng.random() - value for pair, value in liking.items()}
    lists = {a: sorted((b for b in right if (a, b) in liking), key=lambda b: liking[a, b]) for a in left}
    lists |= {b: sorted((a for a in left if (a, b) in liking), key=lambda a: liked[a, b]) for b in right}
    plain = needs.ONE_TO_ONE in conditions or rng.random() < (0.7 if balanced else 0.2)
    seats = {} if plain else {b: rng.choice([0, 1, 1, 2, 2, 2, 3]) for b in right}
    return lists, seats


def random_case(rng, aim, action, conditions=(), largest=4):
    case = Case(*random_lists(rng, conditions, largest), aim=aim, action=action)
    return set_action(rng, set_goal(rng, case, conditions), action, conditions)


def set_goal(rng, case, conditions):
    aim, action = case.aim, case.action
    if aim == "several":
        aims = [*rng.sample(["include", "exclude", "placed"], 2), *["placed"] * (rng.random() < 0.3)]
        case.goals = [set_goal(rng, replace(case, aim=each, placed={}), conditions) for each in aims]
        for goal in case.goals:  # so that most can be met
            goal.pairs = goal.pairs[: rng.choice([1, 1, 2])]
        case.pairs = [pair for goal in case.goals for pair in goal.pairs]
        return case
    pairs = exhaustive.acceptable_pairs(case.lists)
    stable = sorted(rng.choice(exhaustive.stable_matchings(case.lists, case.seats)))
    full = needs.EVERYONE_MATCHED in conditions
    some = random_matching(rng, case, 1 if full else rng.choice([0.8, 1, 1]))
    if "clude" in aim:
        pool = (stable if aim.startswith("exclude") and rng.random() < 0.8 else some) or pairs
        pool = pairs if rng.random() < 0.15 else pool
        case.pairs = rng.sample(pool, min(len(pool), rng.choice([1, 1, 2, 3])))
    elif aim == "placed":
        agents = [a for a in exhaustive.left_of(case.lists) if case.lists[a]]
        if rng.random() < 0.4:
            case.placed["agents"] = agents = rng.sample(agents, rng.randint(1, len(agents)))
        if rng.random() < 0.4:
            case.placed["at_least"] = max(len(agents) - rng.randint(1, 2), 0)
        if rng.random() < 0.6:
            case.placed["top"] = rng.randint(1, 2)
    elif aim in exhaustive.OBJECTIVES:
        case.budget = rng.choice([0, 1, 1, 2, 2, 3])
    elif aim != "unique-any":
        if action == "seats" and rng.random() < 0.4:  # which may overfill today's capacities
            stable = some = sorted(
                rng.choice(
                    exhaustive.stable_matchings(
                        case.lists, {b: rng.randint(0, 3) for b in case.lists if b[0] == "r"}
                    )
                )
            )
        case.pairs = stable if rng.random() < {"stable": 0.1, "unique": 0.6, "unstable": 0.9}[aim] else some
    return case


def mixed_case(rng, aim, conditions=(), largest=4):
    kinds = [
        kind for kind in ACTIONS if needs.ONE_AT_A_TIME not in conditions or kind not in ("add", "split")
    ]
    if needs.PRICED_EDITS in conditions:
        kinds = [action.kind for action in needs.PRICED_ACTIONS]
    first, *others = rng.sample(kinds, rng.choice([2, 2, 2, 3, len(kinds)]))
    if {needs.TIEBREAK, needs.FREE_TIES} & set(conditions) and "tiebreak" not in (first, *others):
        others[0] = "tiebreak"
    return _mixed(rng, aim, first, others, conditions, largest)


def priced_case(rng, aim, action):
    """By one of the actions that prices cover, or by a "mix" of them."""
    return mixed_case(rng, aim, [needs.PRICED_EDITS]) if action == "mix" else random_case(rng, aim, action)


def paired_case(rng, aim, kinds):
    """Two given actions. Candidates are on both sides, and seats have limits, as often as not."""
    first, second = rng.sample(kinds, 2)
    case = _mixed(rng, aim, first, [second], (), 4)
    for part in exhaustive.parts(case):
        if part.action == "add" and rng.random() < 0.5:
            part.candidates = [rng.choice([x for x in case.lists if x[0] == side]) for side in "lr"]
    return case


def _mixed(rng, aim, first, others, conditions, largest):
    case = random_case(rng, aim, first, conditions, largest)
    case.others = [set_action(rng, replace(case), action, conditions) for action in others]
    for part in exhaustive.parts(case):
        part.price = part.price and rng.choice([1, 1, 2, 3])
    tying = next((part for part in case.others if part.action == "tiebreak"), case)
    case.tiers = tying.tiers
    return case


def set_action(rng, case, action, conditions=()):
    agents = list(case.lists)
    case.action, case.candidates, case.protect, case.prices, case.edit_goal_agents = action, [], [], {}, False
    if (
        exhaustive.names_pairs(case)
        and hasattr(ACTIONS[action], "edit_goal_agents")
        and not {needs.GOAL_SPARED, needs.ONE_AT_A_TIME} & set(conditions)
    ):
        case.edit_goal_agents = rng.random() < 0.2
    if action == "add":
        case.candidates = rng.sample(agents, rng.randint(1, len(agents) * 2 // 3))
    if action == "seats":
        case.add = rng.choice([None, None, 0, 1, 2])
        case.remove = 0 if needs.NO_REMOVAL in conditions else rng.choice([0, 0, 1, 3])
    if needs.UNPROTECTED not in conditions and rng.random() < 0.3:
        case.protect = rng.sample(agents, rng.randint(1, 2))
    if needs.UNIT_PRICES not in conditions and rng.random() < 0.4:
        set_prices(rng, case, range(1, 4))
    case.price = 1
    if action == "tiebreak":
        case.tiers = tied.random_tiers(rng, case.lists, rng.choice([0.15, 0.3]))
        if needs.FREE_TIES in conditions or rng.random() < 0.5:
            case.price, case.prices = 0, {}
        if needs.FREE_TIES in conditions:
            x = max(agents, key=lambda x: len(case.lists[x]))
            case.tiers[x] |= dict.fromkeys(case.lists[x][:2], 1)
            case.tiers[x] |= {y: max(n, 3) for y, n in list(case.tiers[x].items())[2:] if n == 2}
            case.protect = [y for y in case.protect if y != x]
    return case


def opposed_case(rng, action, smallest=4, largest=9):
    """Unique on a full market: complete lists, no free seat, and sides that want opposite things."""
    n_left = rng.randint(smallest, largest)
    n_right = rng.choice([n_left, n_left, n_left, (n_left + 1) // 2])
    left, right = [f"l{i}" for i in range(n_left)], [f"r{i}" for i in range(n_right)]
    noise = rng.choice([0, 0.2, 0.5, 1])
    liking = {(a, b): rng.random() for a in left for b in right}
    liked = {pair: noise * rng.random() - value for pair, value in liking.items()}
    lists = {a: sorted(right, key=lambda b: liking[a, b]) for a in left}
    lists |= {b: sorted(left, key=lambda a: liked[a, b]) for b in right}
    case = Case(lists, {b: len(left[i::n_right]) for i, b in enumerate(right)}, "unique", action=action)
    stable = ms.stable_matching(market_of(lists, case.seats), rng.choice(["left", "right"]))
    case.pairs = sorted(stable.items()) if rng.random() < 0.7 else random_matching(rng, case, 1)
    if action == "add":
        case.candidates = rng.sample(list(lists), rng.randint(1, n_left))
    if rng.random() < 0.3:
        case.protect = rng.sample(list(lists), rng.randint(1, 2))
    if rng.random() < 0.5:
        set_prices(rng, case, rng.choice([range(1, 4), range(2, 6), range(1, LARGEST + 1)]))
    return case


def medium_case(rng, aim, action, largest=12):
    """One pair, on a market with room for chains of moves: too large for exhaustive search."""
    n_left = rng.randint(largest // 2, largest)
    n_right = rng.choice([n_left, n_left, n_left // 2, n_left // 3])
    left, right = [f"l{i}" for i in range(n_left)], [f"r{i}" for i in range(n_right)]
    lists = {a: rng.sample(right, rng.choice([n_right, n_right, rng.randint(1, n_right)])) for a in left}
    if rng.random() < 0.5:
        lists = {a: rng.sample(right, n_right) for a in left}
    lists |= {b: [a for a in rng.sample(left, n_left) if b in lists[a]] for b in right}
    seats = {} if n_left == n_right else {b: rng.randint(1, n_left // n_right + 1) for b in right}
    case, today = Case(lists, seats, aim, action=action), ms.stable_matching(market_of(lists, seats))
    pairs = [
        pair for pair in exhaustive.acceptable_pairs(lists) if (pair in today.items()) == ("exclude" in aim)
    ]
    case.pairs = [] if aim == "unique-any" else [rng.choice(pairs or sorted(today.items()))]
    return set_action(rng, case, action)


def unpopular_case(rng, action, largest):
    """Part a large right agent that few want from a partner who has nowhere better to go."""
    left, right = [f"l{i}" for i in range(largest)], [f"r{i}" for i in range(largest // 2)]
    lists = {a: rng.sample(right[1:], rng.randint(1, largest // 4 + 1)) for a in left}
    for mine in lists.values():
        mine.insert(rng.randint(1, len(mine)), "r0")
    lists["l0"] = ["r0"]
    lists |= {b: [a for a in rng.sample(left, largest) if b in lists[a]] for b in right}
    lists["r0"].remove("l0")
    lists["r0"].insert(rng.randint(largest // 3, largest - 1), "l0")
    seats = {b: rng.randint(1, 4) for b in right} | {"r0": largest // 3}
    return set_action(rng, Case(lists, seats, "exclude", [("l0", "r0")]), action)


def extreme_case(rng, aim, action):
    """A small question with prices and capacities as large as they may be."""
    case = random_case(rng, aim, action)
    pools = [1, 2, LARGEST - 1, LARGEST], range(LARGEST - 3, LARGEST + 1), range(1, LARGEST + 1)
    set_prices(rng, case, rng.choice(pools))
    share = rng.choice([0, 0.3, 0.6, 1])
    case.seats |= {b: LARGEST for b in case.lists if b[0] == "r" and rng.random() < share}
    return case


def set_prices(rng, case, pool):
    keys = exhaustive.acceptable_pairs(case.lists) if case.action == "forbid" else case.lists
    case.prices = {key: rng.choice(pool) for key in keys}


def random_matching(rng, case, share):
    room, matching = {b: case.seats.get(b, 1) for b in case.lists}, []
    for a in exhaustive.left_of(case.lists):
        if (free := [b for b in case.lists[a] if room[b]]) and rng.random() < share:
            matching.append((a, rng.choice(free)))
            room[matching[-1][1]] -= 1
    return matching


def market_of(lists, seats):
    left, right = ({a: ranking for a, ranking in lists.items() if a[0] == side} for side in "lr")
    return ms.Market(left, right, seats)


def goal_of(case):
    kind = case.aim.split("-")[0]
    if kind == "several":
        return list(map(goal_of, case.goals))
    if kind == "placed":
        return ms.Placed(**case.placed)
    if case.aim in exhaustive.OBJECTIVES:
        return Objective(exhaustive.OBJECTIVES[case.aim], case.budget)
    if "clude" in kind:
        return getattr(ms, kind.title())(case.pairs, every=case.aim.endswith("every"))
    return getattr(ms, kind.title())(None if case.aim == "unique-any" else dict(case.pairs))


def question_of(case):
    """The market, goal and action that `solve` takes."""
    actions = list(map(action_of, [case, *case.others]))
    market = (
        tied.tied_market(case.lists, case.seats, case.tiers)
        if case.tiers
        else market_of(case.lists, case.seats)
    )
    return market, goal_of(case), actions if case.others else actions[0]


def action_of(part):
    options = {"protect": part.protect, "prices": part.prices, "price": part.price}
    if part.action == "add":
        options["candidates"] = part.candidates
    if part.action == "seats":
        options |= {"add": part.add, "remove": part.remove}
    if part.edit_goal_agents:
        options["edit_goal_agents"] = True
    return ACTIONS[part.action](**options)


def assert_sound(case, result, effort=600):
    """The answer does what it says, and neither it nor the bound contradicts exhaustive search."""
    low, high = exhaustive.optimum_range(case, effort)
    if result.status == "infeasible":
        assert (result.cost, result.lower_bound, result.edits) == (None, None, ())
        assert high == inf if result.budget is None else high > result.budget
        return
    assert result.lower_bound <= high
    if result.status == "unknown":
        assert result.cost is None
        return
    assert low <= result.cost
    assert (result.lower_bound == result.cost) == (result.status == "optimal")
    lists, seats = exhaustive.edited(case, checked_edits(case, result))
    assert exhaustive.goal_holds(case, lists, seats)
    matching = frozenset(result.matching.items())
    assert any(exhaustive.blocking_pairs(lists, seats, matching)) == (case.aim == "unstable")
    if exhaustive.names_pairs(case) or case.aim == "placed":
        assert exhaustive.meets(case, matching)


def checked_edits(case, result):
    """The edits as `exhaustive` takes them. They are allowed, cost what they say, and give that market."""
    edits = {
        (e.action, e.agent or (e.left, e.right)): e.capacity if e.preferences is None else list(e.preferences)
        for e in result.edits
    }
    parts = {part.action: part for part in exhaustive.parts(case)}
    for ((action, subject), value), edit in zip(edits.items(), result.edits, strict=True):
        assert subject in exhaustive.subjects(case, parts[action])
        assert action != "seats" or value in exhaustive.capacities(case, parts[action], subject)
        assert edit.cost == exhaustive.edit_cost(
            case, parts[action], subject, value, edits.get(("tiebreak", subject))
        )
        assert action != "tiebreak" or value in exhaustive.tie_breaks(case, subject)
    assert result.cost == sum(e.cost for e in result.edits)
    lists, seats = exhaustive.edited(case, edits)
    expected = market_of(lists, {b: n for b, n in seats.items() if b in lists})
    for part in ("left", "right", "capacities"):
        assert getattr(result.market, part) == getattr(expected, part)
    return edits


@contextmanager
def as_on_a_large_market():
    """There `auto` runs every search, and the model of everything is often too large to cover for them."""
    large = [
        (scope, [turn._replace(from_pairs=0) for turn in turns if turn.method.name != "cp-sat"])
        for scope, turns in schedule.SEARCHES
    ]
    with mock.patch.object(schedule, "SEARCHES", large):
        yield


@contextmanager
def splitting_at_random(times):
    """Prices alone settle nearly every small question. This makes a tree start with some splits."""
    rng, usual = random.Random(0), PriceTree.grow

    def grow(tree):
        lists = tree.relaxation.lists
        sizes = {"matched": lists.n_pairs, "behind": 2 * lists.n_pairs}
        sizes |= dict.fromkeys(["reordered", "deleted"], lists.n_agents)
        facts = [Fact(kind, subject) for kind, size in sizes.items() for subject in range(size)]
        for _ in range(times):
            rng.shuffle(tree._leaves)  # they are all equal so far
            branch = tree._leaves[0]
            tree._split(branch, rng.choice([fact for fact in facts if fact not in branch.facts]))
        return usual(tree)

    with mock.patch.object(PriceTree, "grow", grow):
        yield


def assert_method_is_sound(rng, case, method=None, scope=None):
    """With no `method`, that is `auto`."""
    name = "auto" if method is None else method.name
    if scope is not None and needs.FREE_TIES in scope.conditions:
        assume(len(exhaustive.acceptable_pairs(case.lists)) > 4)
    if case.budget is None:
        budget = rng.choice([None, None, None, rng.randint(0, 3)])
        result = ms.solve(*question_of(case), method=name, budget=budget)
        assert_sound(case, result)
        assert budget is None or result.cost is None or result.cost <= budget
    else:
        market, goal, action = question_of(case)
        result = ms.improve(market, action, goal.budget, goal.name, method=name)
        assert_sound_improvement(case, result)
    assert method is None or not method.exact or result.status in ("optimal", "infeasible")


def assert_sound_improvement(case, best):
    n_left, (low, high) = len(exhaustive.left_of(case.lists)), exhaustive.loss_range(case)
    loss, bound = (n_left - x if case.aim == "most-placed" else x for x in (best.value, best.bound))
    assert (low <= loss, bound <= high, best.cost <= case.budget) == (True, True, True)
    assert (bound == loss) == (best.status == "optimal")
    edits = checked_edits(case, best)
    assert frozenset(best.matching.items()) in exhaustive.stable_matchings(*exhaustive.edited(case, edits))
    assert loss == exhaustive.loss(case, best.matching) == exhaustive.least_loss(case, edits)
    for key, edit in zip(edits, best.edits, strict=True):
        assert (
            not edit.cost or exhaustive.least_loss(case, {k: x for k, x in edits.items() if k != key}) > loss
        )
        if edit.action == "swap" and ("reorder", edit.agent) not in edits:
            for order in one_swap_fewer(edit.previous, edit.preferences):
                assert exhaustive.least_loss(case, {**edits, key: order}) > loss


def one_swap_fewer(old, new):
    for i in range(len(new) - 1):
        if old.index(new[i]) > old.index(new[i + 1]):
            yield [*new[:i], new[i + 1], new[i], *new[i + 2 :]]


def solve_without_search(market, goal, action, time_limit):
    search = Search(pose(arrays_of(market), goal, action), None, time_limit, 0)
    run_without_search(search)
    return conclude(search)


def assert_consistent(result, model):
    """Neither the bound nor the answer contradicts what the model proved."""
    assert model.status in ("optimal", "infeasible")
    if model.cost is None:
        assert result.cost is None
    else:
        assert result.status != "infeasible"
        assert result.lower_bound <= model.cost
        assert result.cost is None or model.cost <= result.cost
