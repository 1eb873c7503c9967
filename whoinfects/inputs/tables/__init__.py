"""The reader: bytes to cells, cells to labelled records, and records to tidy tables."""
