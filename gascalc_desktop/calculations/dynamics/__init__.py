"""Transients: the request, its flowsheet, and the answer."""
