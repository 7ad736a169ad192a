"""Friction, pipe flow equations and pipe sizes."""
