"""An organiser's season."""
