"""Several actions at once, and in `each_goal` several goals.

`cp-sat` solves any mix, but on a large market each action's own methods do better. So each action gets the
question alone, as a *part* (`parts`). A part's plans are plans of the mix.

Claim: a part's bound holds for the mix up to the price of the cheapest edit of any other action.

Why: a plan of the mix either keeps to that action, and then the bound holds for it, or it pays for at least
one edit of another.

Two forbidden pairs make this matching stable, and no fewer do. Deleting x would do it too. At a price of 5
that cannot be cheaper, so Forbid's proof stands for the mix. At a price of 1 it does not:

>>> import matchsway as ms
>>> market = ms.Market({"Ana": ["x"], "Bo": ["x"], "Cy": ["x"]}, {"x": ["Bo", "Cy", "Ana"]})
>>> for price in (5, 1):
...     actions = [ms.Forbid(), ms.Delete(price=price)]
...     result = ms.solve(market, ms.Stable({"Ana": "x"}), actions, method="part-searches")
...     print(result.lower_bound, result.size)
2 2 forbidden pairs
1 1 deletion
"""
