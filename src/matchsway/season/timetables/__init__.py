"""The season where people take several places, or places have periods.

The files, the people, the rules, the limits, the log and the copies are the same as in any season, and so are
the steps that change them. Only the places differ. They are the work's `state`, and these parts see to them:

- `settling` is how they follow a step, and `methods` how they are given out anew.
- `adjusting` moves, pins and cancels in one period. `filling` comes last in each step.
- `searches` look for the fewest added seats, and `account` puts it all into words and files.
"""
