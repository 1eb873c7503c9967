"""Files to checked, labelled tables."""
