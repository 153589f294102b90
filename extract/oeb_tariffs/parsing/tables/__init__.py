"""The labels, columns and rows of unruled tables, into figures."""
