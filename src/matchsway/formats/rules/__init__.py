"""Rules as files state them: in columns beside the places or the people, or in a supervisors' file."""
