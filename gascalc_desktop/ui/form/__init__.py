"""The form that a declaration generates."""
