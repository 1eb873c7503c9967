"""Labelled results, as tidy data frames."""
