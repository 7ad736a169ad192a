"""The shipped reference cases, recomputed on this installation."""
