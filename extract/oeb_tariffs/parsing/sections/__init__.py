"""A document cut into its sheets, each known by its title box or its wording."""
