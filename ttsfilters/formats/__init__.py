"""The line formats: one module owns the reader and the writer of each."""
