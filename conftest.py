"""Settings that the notebooks' tests share with all others."""

import os

os.environ["TQDM_DISABLE"] = "1"  # a progress bar would show up in what nbval compares


def pytest_collectstart(collector):
    """Notebooks are stored with text outputs only, so nbval compares a table by its text."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)
