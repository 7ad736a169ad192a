"""Units, base conditions and the atmosphere."""
