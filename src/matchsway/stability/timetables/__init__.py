"""Assignments in which people take several places, or places have periods. `market.groups` has the terms.

- `timetables` checks one against the rules, and finds its objections.
- `granting` takes the objections out of one.
- `draft` gives out the places by turns, with the `bundles` in which a team books as one.
"""
