"""Reading and writing files. `markets.py` is the way in, and reading has two halves:

    detecting/    everything that guesses: it fills in a schema, or asks
    schema/       that value, of which the user's options are a part

    containers/   bytes to cells
    exports/      what a well-known form's export says of itself
    layouts/      cells to a draft of each side, whose names are still text
    assembling/   who the people are, whom their lists name, and the market

The last four only obey the schema, and import nothing from `detecting/`. All share a `Reading`, which is
the schema with a log of what there is to tell, and the tests of single cells in `words/`.

`rules/` reads the rules, and `companions/` the other files that go with a market. `writing/` writes files.
"""

from matchsway.formats.companions.matchings import read_matching
from matchsway.formats.markets import read_market

__all__ = ["read_market", "read_matching"]
