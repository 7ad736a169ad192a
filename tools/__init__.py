"""Scripts that write the manual's generated pages and take its pictures."""
