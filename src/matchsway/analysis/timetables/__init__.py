"""What users receive where people take several places, or places have periods.

`allocate`, `lottery` and `revise` hand such a market to `best`, `draft` and `revision`. Each returns an
`outcome`, which reads like its one-place namesake but has an `assignment`. The `overview` says how that
stands, `reasons` why someone did not get more, `changes` how two differ, and `results` makes the files.
"""
