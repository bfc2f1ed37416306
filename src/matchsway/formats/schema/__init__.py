"""How files are read, as a value. Options fill in part of it, detection the rest, and reading obeys it."""
