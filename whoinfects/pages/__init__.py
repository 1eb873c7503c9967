"""Live pages that are more than an explorer: they take files and give files back."""
