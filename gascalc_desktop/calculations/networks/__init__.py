"""Pipe networks."""
