"""A surface for drawing diagrams by mouse. It knows nothing of what they stand for."""
