"""Each figure is timed beside its peer in the same run."""
