"""A job: its sheets and gases as typed, the edits to them, and the project file."""
