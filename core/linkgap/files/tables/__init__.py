"""Spreadsheets and delimited text: cells, headers, shapes."""
