"""Delimited text: separators, headers, columns and numbers."""
