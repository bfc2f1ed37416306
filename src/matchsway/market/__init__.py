"""The market as frozen data: names, lists, ties, rules and groups, and its matchings."""
