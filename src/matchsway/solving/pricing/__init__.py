"""A bound by prices, for Swap, Reorder, Forbid and Delete and any mix of them.

After a plan, take its stable matching. Each agent gives every entry of its list one of three *roles*: it is a
partner, or it is *behind* all the partners of a full agent, or else it is *in front*, and the agent would
like to have it. An agent's own roles say what its own edits cost at least. All that ties the agents together
is that, for each pair,

1. both agree on whether they are partners, and
2. they are not both in front, unless the pair is forbidden.

Drop both conditions, and charge for them instead. Each pair gets a *toll*, of at most what it costs to forbid
it. An agent that keeps the pair in front pays the whole toll, and partners split it into two *shares*, of
which one may be negative.

Claim: whatever the tolls and shares are, no plan costs less than everyone's cheapest choice, less the tolls.

Why: under the two conditions a pair's toll is paid at most once, or twice if the plan pays to forbid it. So
the plan's own choices, charges included, come to at most its cost plus the tolls, and so do the cheapest.

Ana is to have x, which has Bo, Cy and Di before her. Bo has nowhere else to go, and Cy and Di have y. Put a
toll of 3 on Bo and x, and make his share all of it. He pays 3 whatever he chooses. x must take Ana, so it
pays the toll, or makes three swaps to put Bo behind. That proves 3 + 3 - 3, with only one conflict:

>>> import matchsway as ms
>>> left = {"Ana": ["x"], "Bo": ["x"], "Cy": ["y", "x"], "Di": ["y", "x"]}
>>> market = ms.Market(left, {"x": ["Bo", "Cy", "Di", "Ana"], "y": ["Cy", "Di"]}, {"y": 2})
>>> question = market, ms.Include([("Ana", "x")]), ms.Swap()
>>> [ms.solve(*question, method=name).lower_bound for name in ("first-look", "prices")]
[1, 3]

The best prices solve a linear programme. It is strong because each agent is treated exactly. To read it:

    tariff, diagram     what each agent may choose and what that costs it, as paths
    exact               what given prices prove, in whole numbers, and which choices they rule out
    smoothed, ascent    finding good prices, in floating point
    relaxation          the diagrams of one question
    branching, tree     splitting it into cases where prices alone fall short
    rounding            plans from what the agents choose
    bounding, proof     the method `prices`, and the same tree written down for `matchsway.checker`
"""
