"""The files of a season: what each holds, how they are read, and how newer ones take their place."""
