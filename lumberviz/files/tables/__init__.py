"""Tables in CSV, TSV and XLSX: from sheets through columns and cells to values, and back."""
