"""Meters, base conditions and the atmosphere."""
