"""The page of a pipe network."""
