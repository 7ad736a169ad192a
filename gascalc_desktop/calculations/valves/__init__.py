"""Regulators, relief valves and gas loss."""
