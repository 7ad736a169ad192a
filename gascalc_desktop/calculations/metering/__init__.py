"""Meters and their volumes."""
