"""Builds the packages that carry their own Python."""
