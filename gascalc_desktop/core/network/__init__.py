"""Steady flow through nodes and links."""
