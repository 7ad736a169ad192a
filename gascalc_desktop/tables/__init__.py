"""CSV, TSV, XLSX and pasted tables, in and out, as people really save them."""
