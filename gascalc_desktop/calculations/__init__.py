"""Each calculation, declared once, and the engine that answers a request for it."""
