"""A progress bar for long work."""

import os
import sys
from collections.abc import Iterable
from typing import TypeVar

T = TypeVar("T")


def building_book() -> bool:
    """Whether this process runs a chapter for the static site, where no kernel will be left."""
    return os.environ.get("WHOINFECTS_STATIC") == "1"


def progress(items: Iterable[T], description: str) -> Iterable[T]:
    """Iterate with a bar that appears after a second, in a terminal or in a live notebook."""
    if building_book() or os.environ.get("TQDM_DISABLE"):
        return items
    from tqdm.auto import tqdm

    in_notebook = "ipykernel" in sys.modules
    return tqdm(
        items, desc=description, delay=1, leave=False, disable=False if in_notebook else None
    )
