"""One layout a module. Those for tables offer `candidates(table, side)`."""
