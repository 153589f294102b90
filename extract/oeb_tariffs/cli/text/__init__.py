"""Results as plain text for a terminal. Only the command that prints one imports it."""
