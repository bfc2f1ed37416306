"""Everything that guesses. It fills in a schema, or asks."""
