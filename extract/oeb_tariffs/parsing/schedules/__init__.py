"""The rate schedules of a handbook."""
