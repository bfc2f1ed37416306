"""What organisers ask of one allocation, as data and as sentences.

`allocation`, `lottery`, `revision` and `odds` make allocations, and the `overview` says how any of them
stands. `reasons`, `explain` and `auditing` say why, and what would change it. `results_file` writes them out.
"""
