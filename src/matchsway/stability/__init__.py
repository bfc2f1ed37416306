"""A market as it stands: its stable matchings, and the objections to any allocation."""
