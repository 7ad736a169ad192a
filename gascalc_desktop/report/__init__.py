"""The signed report: one painter for PDF, preview and print."""
