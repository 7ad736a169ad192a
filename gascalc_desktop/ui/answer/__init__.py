"""The answer beside a form: figures, warnings and plots."""
