"""Gas well testing."""
