"""Regulators, relief valves and leaks."""
