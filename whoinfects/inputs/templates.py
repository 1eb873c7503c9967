"""An example of each input file. The numbers are simulated, and together they give a fit."""

from whoinfects.inputs.upload import Upload, load
from whoinfects.paths import DATA


def templates() -> dict[str, Upload]:
    """The files of data/templates, by the input that each is for."""
    paths = sorted((DATA / "templates").iterdir())
    return {path.stem.removeprefix("example-"): load(path) for path in paths}
