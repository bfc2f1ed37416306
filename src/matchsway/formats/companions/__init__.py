"""The files that go with a market: matchings, prices, class lists, saved results and certificates."""
