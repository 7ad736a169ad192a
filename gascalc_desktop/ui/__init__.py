"""The window. It shows and edits a job, and does no arithmetic on an engineering value."""
