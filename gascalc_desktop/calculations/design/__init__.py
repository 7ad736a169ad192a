"""Design checks."""
