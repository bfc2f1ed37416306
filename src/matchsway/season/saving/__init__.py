"""A season as one file. Whatever a release has saved must open in every later one.

`shapes` describes each format by types, against which msgspec checks a file. `stored` goes between today's
format and the work, with `stored_outcome` for the market. `earlier_work` migrates the formats before it.
`work_file` is the file on disk.
"""
