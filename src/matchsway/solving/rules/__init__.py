"""Markets with rules. `market.rules` turns each into limits, and nothing here knows one from another.

The other families rest on facts that rules take away: that a stable matching exists, that all of them place
the same agents, and that one is the best for everyone. So none of them runs under rules, and these do:

- `first_allocations` are quick guesses, and `settling` takes the objections out of one.
- `limited` states the limits as constraints, and `model` adds the question. `unopposed` says with `excuses`
  that nobody objects. `exact` gives all that to CP-SAT.
- `relaxed` gives HiGHS the rules alone. That is a bound, and where nobody ranks the left agents the answer.
- `clash` says why, when the rules cannot be kept.

Claim: if nobody ranks the left agents, the best allocation that keeps the rules has no objection.

Why: an objector can then put nobody out, so it is someone who could move up without breaking a rule. After
that move the allocation would be better still.

Dams needs two. Giving Bo his first choice would leave Ana alone there, and so with no place:

>>> import matchsway as ms
>>> left, right = {"Ana": ["Dams"], "Bo": ["Bees", "Dams"]}, {"Dams": [["Ana", "Bo"]], "Bees": ["Bo"]}
>>> market = ms.Market(left, right, {"Dams": 3}, minimums={"Dams": 2})
>>> found = ms.allocate(market)
>>> found.status, found.matching
('optimal', {'Ana': 'Dams', 'Bo': 'Dams'})

Bees has a free place, but Bo cannot object: without him Dams would be too small.

>>> ms.blocking_pairs(market, found.matching)
[]
"""
