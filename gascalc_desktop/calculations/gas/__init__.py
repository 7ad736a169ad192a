"""Calculations on the gas itself."""
