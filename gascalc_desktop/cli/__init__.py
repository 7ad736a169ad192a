"""The `gascalc` command."""
