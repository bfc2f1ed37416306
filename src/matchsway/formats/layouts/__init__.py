"""One layout a module. Each reads a side's lists from where the schema says that they are."""
