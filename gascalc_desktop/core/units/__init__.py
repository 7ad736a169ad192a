"""Units: their definitions and spellings, and the reading and writing of numbers."""
