"""The window of a sheet's studies."""
