"""A Document into schedules, riders and working papers, by meaning and never by position."""
