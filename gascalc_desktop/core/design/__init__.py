"""Design checks, built on the pipe, valve and gas equations."""
