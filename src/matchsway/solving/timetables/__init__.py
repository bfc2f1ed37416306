"""The best timetables, where people take several places or places have periods. See `market.groups`.

Allocating, revising and adding seats are all one `task`: to lose the least at some `levels`, one after
another. The `record` has the best assignment so far, and the bounds. `search` takes these steps, and stops
as soon as the two meet:

1. `flows` keep only the capacities. They bound each level, and are often the answer.
2. A draft gives a first assignment under the other rules.
3. The `model` of the *pooled* market, in which the periods of a place are one, is small. It also has none of
   the symmetry that interchangeable periods give the whole. It bounds each level, and `sorting` puts its
   places into periods.
4. Where places cannot run in all their periods, `patterns` choose the groups by prices, and the model of
   those groups alone fills them.
5. On a large market, the model of a few people at a time improves what there is.
6. The whole model comes last: for HiGHS without the objections, and for CP-SAT with them (`unopposed`).

Claim: if every place is offered in every period and only capacities bind, pooling loses nothing.

Why: take people and places as the two sides of a graph, with an edge for each place that is given. With T
periods, the edges of such a graph can be given T colours so that at each node the colours' numbers differ by
at most 1 (de Werra). Nobody has more than T places, so nobody has two at once; and no place has more than T
times its capacity, so no group is overfilled.

>>> import matchsway as ms
>>> left = {"Ana": ["Chess", "Drums"], "Bo": ["Chess", "Drums"]}
>>> market = ms.Market(left, {b: [["Ana", "Bo"]] for b in ("Chess", "Drums")}, periods=["Mon", "Tue"])
>>> found = ms.allocate(market)
>>> found.status, sorted((place, period) for _, place, period in found.assignment)
('optimal', [('Chess', 'Mon'), ('Chess', 'Tue'), ('Drums', 'Mon'), ('Drums', 'Tue')])
"""
