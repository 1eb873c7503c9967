"""Where the book, the pages and the data are, in a checkout and in an installed wheel."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
INSTALLED = (PACKAGE / "_content").is_dir()
CONTENT = PACKAGE / "_content" if INSTALLED else PACKAGE.parent
DATA = CONTENT / "data"
