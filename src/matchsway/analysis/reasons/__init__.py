"""Why someone has the place that they have, and not a better one."""
