"""The rules that an allocation must keep. Each kind is one class, in one file.

Every rule comes down to *limits*. A limit counts some of the pairs at one *holder* (a right agent or a
supervisor), and says how few and how many of them an allocation may have. Its `least` may wait on a *gate*:
it then binds only if another count is above 0.

    rule           counts                        most         least
    capacity       everyone at a place           its seats
    supervisor     everyone at their places      their limit  their minimum
    minimum        everyone at a place                        the minimum, if the place has anybody
    must run       everyone at a place                        1
    quota          its members at a place        its most     its least, if the place has anybody
    eligibility    the others at a place         0
    team           its members at a place                     all of them, if any is there
    apart          its members at a place        1

A class says which limits its rule makes, how it is stated by name, and how it is put into words. All else is
done once, for limits: checking (`limits`), objections (`stability.occupancy`), the exact model and the search
for a clash (`solving.rules`).

- `rule` is what every kind provides. `by_holder` is the base of those that count everyone, and `on_people` of
  those that count only some.
- `of_timetables` is the base of `takes`, `periods`, `runs` and `wishes`. They make no limits, but say what
  the groups are, at each of which `market.groups` repeats the limits of its place.
- `rule_set` lists the kinds, and holds a market's own.
"""
