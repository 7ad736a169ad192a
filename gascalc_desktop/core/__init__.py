"""The equations, on SI floats. Nothing here knows a form, a file or a display unit."""
