"""An input as a name and bytes, wherever it came from."""

from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from whoinfects.errors import InputError

MAX_BYTES = 100_000_000


@dataclass(frozen=True)
class Upload:
    """A file that is held in memory."""

    name: str
    content: bytes = field(repr=False)


Input: TypeAlias = str | PathLike[str] | pd.DataFrame | Upload


def load(source: Input) -> Upload:
    """The bytes of a path or an upload. A data frame becomes CSV, and is then read like a file."""
    if isinstance(source, pd.DataFrame):
        labelled = source.index.names != [None] or not pd.api.types.is_integer_dtype(source.index)
        numbered = (
            pd.api.types.is_integer_dtype(source.columns) and source.shape[0] == source.shape[1]
        )
        text = source.to_csv(index=labelled, header=labelled or not numbered)
        source = Upload("data frame", text.encode())
    elif isinstance(source, str | PathLike):
        try:
            with Path(source).open("rb") as file:
                source = Upload(Path(source).name, file.read(MAX_BYTES + 1))
        except (OSError, ValueError) as error:
            raise InputError(
                f"Cannot read {source}: {getattr(error, 'strerror', error)}."
            ) from error
    elif not isinstance(source, Upload):
        raise InputError(f"An input is a path or a data frame; got {type(source).__name__}.")
    if len(source.content) > MAX_BYTES:
        raise InputError(f"{source.name} is larger than the limit of {MAX_BYTES // 10**6} MB.")
    return source
