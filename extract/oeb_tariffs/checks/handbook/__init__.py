"""The checks that need no working papers."""
