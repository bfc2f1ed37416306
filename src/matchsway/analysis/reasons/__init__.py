"""Why someone has their place, and not a better one. It is addressed to them, and names nobody else.

Two things decide what is true. The allocation says what stands in the way today: a choice is full, or does
not run. Its `provenance` says how the places there came about, which no later step alters.

- `refusals` gives the account of one better choice. `choices` names it and says who else wanted it,
  `contests` says why others won its places, `by_rules` speaks of the rules, and `cost_to_others` of an
  objective.
- `placement` makes a short letter of those accounts, with any `losses` and the `waiting_lists`.
"""
