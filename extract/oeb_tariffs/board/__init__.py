"""The Board's own data: its feed, its tables of past prices and its documents."""
