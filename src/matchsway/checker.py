"""Checks a certificate of matchsway: `python checker.py FILE`. It needs nothing but Python.

It prints the question, and last of all a number: no plan for that question costs less. It exits with 1 if it
cannot use the file. All its arithmetic is in whole numbers, and it takes nothing in the proof on trust.

THE QUESTION. Each agent has seats, and a strict list of the other side. A *plan* swaps neighbours in lists,
reorders lists, forbids pairs or deletes agents, each at its price, so that the edited market has a stable
matching that meets the goal: it includes given pairs, or excludes them, or is a given matching less those
who are deleted.

THE ARGUMENT. Take any plan, with its stable matching, and let each agent give each entry of its list a role:

    partner   they are matched
    behind    the agent is deleted; or it is full, and after the edits it likes all its partners better
    front     any other entry: the agent would like to have it

(1) Its roles tell what an agent's own edits cost at least. If it is deleted or reordered, that is the price.
    Otherwise it made a swap for every two entries of which the higher is behind and the lower is not.

(2) Some entries can be moved from front to behind, at no more cost by (1). Do so, for a full agent, with all
    that are listed below its lowest partner; with all, if it is reordered; and if it has one seat, with all
    that are listed below an entry that is behind. A reordered agent with a free seat counts as not reordered.

(3) A pair that is in front for both its agents would block, so the plan forbids it.

(4) The proof gives each pair a *toll* of 0 or more, and splits it into two *shares* of any sign. Charge an
    agent the toll for an entry in front, its share for a partner, and nothing for one behind. By (3), each
    toll is then paid at most once, or twice if the pair is forbidden.

So the plan costs at least

      the sum over the agents of (the cost of its roles by (1), plus its charges)
    - the sum over the pairs of (the toll, plus any amount by which it exceeds the price of forbidding it)

and this can only fall if each agent takes the cheapest roles that it could have alone. That is the bound.

A proof may first split the possibilities by a *fact* about the roles, such as "Ana puts x behind", and give
other tolls where it is true and where it is false. Then the lowest bound of all its cases holds.

THE PROOF is {"depth": D, "steps": S}. D maps each side and name to a number; see `when_full`. S lists a tree:
{"split": fact} is followed by the steps for the fact being true, and then by those for it being false. A case
is null, which proves 0, or {"unit": U, "tolls": [...], "shares": [...]}. These have a number for each pair in
the order of the left lists, in parts of which U make 1. The shares are those of the left agents.
"""

from __future__ import annotations

import hashlib
import json
import math
import sys
from typing import Any

MOST_BYTES, MOST_WORK = 2**28, 10**9  # a larger file, or over about 20 minutes of checking, is refused
LARGEST = 10**30  # of the numbers in a file
NEVER = 10**100  # the charge for a role that is ruled out; a plan does not pay it, so any amount is fair
OTHER = {"left": "right", "right": "left"}
OPTIONS = {"kind", "protect", "prices", "price", "edit_goal_agents"}

Agent = tuple[str, str]  # a side and a name
Pair = tuple[str, str]  # a left name and a right name
Fact = tuple[str, ...]
Charges = list[tuple[int, int, int]]  # per entry of a list, from its foot up: front, partner, behind


class Refused(Exception):
    """The file is not a certificate."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise Refused(fault)


def whole(value: Any, least: int, what: str) -> int:
    require(type(value) is int and least <= value <= LARGEST, f"{what} is not a whole number in its range")
    return int(value)


def pair_of(agent: Agent, other: str) -> Pair:
    return (agent[1], other) if agent[0] == "left" else (other, agent[1])


class Question:
    def __init__(self, market: Any, question: Any) -> None:
        require(set(market) == {"left", "right", "capacities"}, "a market has left, right and capacities")
        self.lists = {(side, x): mine for side in OTHER for x, mine in market[side].items()}
        require(all(type(mine) is list for mine in self.lists.values()), "an agent has no list")
        left, right = ([pair_of(x, y) for x in self.lists if x[0] == s for y in self.lists[x]] for s in OTHER)
        self.pairs = {pair: number for number, pair in enumerate(left)}
        require(sorted(self.pairs) == sorted(left) == sorted(right), "the lists do not agree")
        self.seats = dict.fromkeys(self.lists, 1)
        for name, seats in market["capacities"].items():
            self.seats[self.agent("right", name)] = whole(seats, 0, "a capacity")

        require(set(question) == {"goal", "actions"}, "a question has a goal and actions")
        goal = question["goal"]
        self.goal, key = goal["kind"], "matching" if goal["kind"] == "stable" else "pairs"
        require(self.goal in ("include", "exclude", "stable"), f"the goal {self.goal!a} is not covered")
        require(set(goal) <= {"kind", key, "every"} and not goal.get("every"), "this goal is not covered")
        self.named = {(self.agent("left", a)[1], self.agent("right", b)[1]) for a, b in goal[key]}
        require(self.goal != "stable" or self.named <= set(self.pairs), "the matching has an unlisted pair")

        # The price of each edit that is allowed.
        self.price: dict[str, dict[Any, int]] = {"swap": {}, "reorder": {}, "forbid": {}, "delete": {}}
        actions = question["actions"]
        require(len({action["kind"] for action in actions}) == len(actions), "an action is repeated")
        for action in actions:
            require(action["kind"] in self.price, f"the action {action['kind']!a} is not covered")
            self.price[action["kind"]] = self.prices_of(action)

    def agent(self, side: str, name: object) -> Agent:
        require((side, str(name)) in self.lists, f"the market has no {side!a} agent {name!a}")
        return side, str(name)

    def prices_of(self, action: Any) -> dict[Any, int]:
        require(set(action) <= OPTIONS, "an action has an unknown option")
        usual = whole(action["price"], 1, "a price")
        own = {(str(x), str(y)): whole(price, 1, "a price") for x, y, price in action["prices"]["each"]}
        spared = {self.agent(*agent) for agent in action["protect"]}
        if action["kind"] == "forbid":
            free = ((a, b) for a, b in self.pairs if ("left", a) not in spared and ("right", b) not in spared)
            return {pair: own.get(pair, usual) for pair in free if pair not in self.named}
        if action["kind"] != "swap" and self.goal != "stable" and not action["edit_goal_agents"]:
            spared |= {agent for pair in self.named for agent in zip(OTHER, pair, strict=True)}
        return {x: own.get(x, usual) for x in self.lists if x not in spared}

    def dearest_plan(self) -> int:
        """One that makes every edit that is allowed, and turns every list round."""
        swaps = sum(price * math.comb(len(self.lists[x]), 2) for x, price in self.price["swap"].items())
        return swaps + sum(sum(self.price[kind].values()) for kind in ("reorder", "forbid", "delete"))

    def is_fact(self, fact: Fact) -> bool:
        """One of: matched LEFT RIGHT; behind SIDE NAME OTHER; reordered SIDE NAME; deleted SIDE NAME."""
        if fact[0] == "behind":
            return len(fact) == 4 and fact[1] in OTHER and pair_of((fact[1], fact[2]), fact[3]) in self.pairs
        if fact[0] == "matched":
            return fact[1:] in self.pairs
        return fact[0] in ("reordered", "deleted") and fact[1:] in self.lists


def with_a_free_seat(seats: int, charges: Charges) -> int:
    """Nobody is behind, and it takes as partners those with whom it saves the most."""
    savings = sorted(min(partner - front, 0) for front, partner, _ in charges)
    return sum(front for front, _, _ in charges) + sum(savings[: seats - 1]) if seats else NEVER


def when_full(seats: int, charges: Charges, per_swap: int, depth: int) -> int:
    """Goes up the list. An entry that is put behind must pass all so far that are not, at a swap each.

    To save time they are counted only up to `depth`. To count too few can only lower the bound.
    """
    least = {(0, 0): 0}  # by the number of partners so far, and of entries that are not behind
    for front, partner, behind in charges:
        before, least = least, {}
        for (taken, count), cost in before.items():
            ways, more = [], min(count + 1, depth)
            if count < 2 or seats > 1:  # by (2), with one seat nobody is behind above an entry in front
                ways.append(((taken, count), cost + behind + count * per_swap))
            if taken > 0:  # by (2), nobody is in front below the lowest partner
                ways.append(((taken, more), cost + front))
            if taken < seats:
                ways.append(((taken + 1, more), cost + partner))
            for state, total in ways:
                if total < least.get(state, NEVER):
                    least[state] = total
    return min((cost for (taken, _), cost in least.items() if taken == seats), default=NEVER)


def charges_of(question: Question, agent: Agent, facts: dict[Fact, bool], case: Any) -> Charges:
    charges = []
    for other in reversed(question.lists[agent]):
        pair = pair_of(agent, other)
        toll, share = case["tolls"][question.pairs[pair]], case["shares"][question.pairs[pair]]
        matched, behind = facts.get(("matched", *pair)), facts.get(("behind", *agent, other))
        named, goal = pair in question.named, question.goal
        required = matched is True or (goal == "include" and named)
        barred = matched is False or (goal == "exclude" and named) or (goal == "stable" and not named)
        charges.append(
            (
                NEVER if required or behind is True else toll,
                NEVER if barred or behind is True else share if agent[0] == "left" else toll - share,
                NEVER if required or behind is False else 0,
            )
        )
    return charges


def cheapest(question: Question, agent: Agent, depth: int, facts: dict[Fact, bool], case: Any) -> int:
    seats, charges = question.seats[agent], charges_of(question, agent, facts, case)
    swap, reorder, delete = (question.price[kind].get(agent) for kind in ("swap", "reorder", "delete"))
    reordered, deleted, unit = facts.get(("reordered", *agent)), facts.get(("deleted", *agent)), case["unit"]
    costs = [NEVER]
    if not reordered and not deleted:
        costs.append(with_a_free_seat(seats, charges))
        costs.append(when_full(seats, charges, swap * unit if swap else NEVER, depth))
    if reorder and reordered is not False and not deleted:
        nobody_in_front = [(NEVER, partner, behind) for _, partner, behind in charges]
        costs.append(reorder * unit + when_full(seats, nobody_in_front, 0, 1))
    if delete and deleted is not False and not reordered:
        costs.append(delete * unit + sum(behind for _, _, behind in charges))
    return min(costs)


def bound_of_case(question: Question, depth: dict[Agent, int], facts: dict[Fact, bool], case: Any) -> int:
    unit, forbid = case["unit"], question.price["forbid"]
    total = sum(cheapest(question, agent, depth[agent], facts, case) for agent in question.lists)
    for pair, toll in zip(question.pairs, case["tolls"], strict=True):
        total -= toll + (max(toll - forbid[pair] * unit, 0) if pair in forbid else 0)
    return int(-(-total // unit))  # rounded up, as a plan costs a whole number


def cases_of(question: Question, steps: Any) -> Any:
    """Each case with its facts. They must cover everything: both sides of every split, and no more."""
    facts: dict[Fact, bool] = {}
    for number, step in enumerate(steps, 1):
        if step is not None and "split" in step:
            fact = tuple(step["split"])
            require(question.is_fact(fact) and fact not in facts, f"step {number} has no new fact")
            facts[fact] = True
            continue
        yield facts, step
        while facts:  # on to the last split whose false side is still to come
            fact, holds = facts.popitem()
            if holds:
                facts[fact] = False
                break
        else:
            require(number == len(steps), "the proof goes on after its last case")
            return
    raise Refused("the cases of the proof do not cover every possibility")


def bound_of(question: Question, proof: Any) -> int:
    depth = {x: whole(proof["depth"][x[0]].get(x[1], 2), 2, "a depth") for x in question.lists}
    cases = [case for _, case in cases_of(question, proof["steps"]) if case is not None]
    work = 0
    for agent, mine in question.lists.items():
        seats, counts = min(question.seats[agent], len(mine)), min(depth[agent], len(mine))
        work += len(cases) * (len(mine) + 1) * (2 * seats + counts * min(counts, seats) + 1)
    require(work <= MOST_WORK, f"checking it would take {work:,} steps, which is more than MOST_WORK")
    for case in cases:
        whole(case["unit"], 1, "a unit")
        for key, least in (("tolls", 0), ("shares", -LARGEST)):
            require(type(case[key]) is list and len(case[key]) == len(question.pairs), f"{key} are per pair")
            for number in case[key]:
                whole(number, least, f"one of the {key}")

    bound = question.dearest_plan() + 1  # to cost this much is to be impossible
    if question.goal == "include" and not question.named <= set(question.pairs):
        return bound
    for facts, case in cases_of(question, proof["steps"]):
        bound = min(bound, 0 if case is None else max(bound_of_case(question, depth, facts, case), 0))
    grain = math.gcd(*(price for prices in question.price.values() for price in prices.values())) or 1
    return -(-bound // grain) * grain  # every plan costs a multiple of this


def check(certificate: Any) -> tuple[Question, int]:
    """The question, and the bound that the proof shows for it."""
    try:
        require(set(certificate) == {"format", "market", "question", "proof"}, "it is not a certificate")
        require(certificate["format"] == 1, "its format is not 1, the only one that this checker knows")
        question = Question(certificate["market"], certificate["question"])
        return question, bound_of(question, certificate["proof"])
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError) as error:
        raise Refused(f"a part of it is missing or has the wrong shape ({error!a})") from None


def load(path: str) -> Any:
    def unrepeated(items: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(dict(items)) == len(items), "a key is repeated, so it could be read in two ways")
        return dict(items)

    try:
        with open(path, "rb") as file:
            require(file.seek(0, 2) <= MOST_BYTES, "it is larger than MOST_BYTES")
            file.seek(0)
            return json.loads(file.read(MOST_BYTES), object_pairs_hook=unrepeated)
    except OSError as error:
        raise Refused(f"the file cannot be read ({error.strerror})") from None
    except (ValueError, RecursionError, MemoryError) as error:
        raise Refused(f"it cannot be read as JSON ({error})") from None


def main(path: str) -> None:
    certificate = load(path)
    question, bound = check(certificate)
    digest = hashlib.sha256(json.dumps(certificate["market"], sort_keys=True).encode()).hexdigest()
    print(f"Market: {len(question.lists)} agents and {len(question.pairs)} pairs, SHA-256 {digest}")
    print("Goal:", json.dumps(certificate["question"]["goal"], sort_keys=True))
    for action in certificate["question"]["actions"]:
        print("Action:", json.dumps(action, sort_keys=True))
    if bound > question.dearest_plan():
        print("There is no plan, as none could cost this much.")
    print("Every plan costs at least", bound)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: python checker.py FILE")
    try:
        main(sys.argv[1])
    except Refused as refusal:
        sys.exit(f"Refused: {refusal}.")
