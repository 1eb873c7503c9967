"""Computes the tables in data/ from the full sources. Run it with `make data`.

Each module has a function ``tables(sources)`` that returns its tables by file name.
"""

from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

import pandas as pd


def summaries(sources: Path) -> dict[str, str]:
    """The text of every computed file, given the folder of source tables."""
    tables: dict[str, pd.DataFrame] = {}
    for module in iter_modules(__path__):
        if module.name != "__main__":
            tables |= import_module(f"{__name__}.{module.name}").tables(sources)
    return {name: table.to_csv(index=False, lineterminator="\n") for name, table in tables.items()}
