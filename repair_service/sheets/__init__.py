"""Spreadsheets in: bytes, then sheets of cells, then tables of named columns, then a day."""
