"""Meters, volumes and conversions."""
