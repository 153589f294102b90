"""The checks against a filing's working papers."""
