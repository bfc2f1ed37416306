"""The audit of a whole allocation: how stable and how forced it is, and the price of every wish."""
