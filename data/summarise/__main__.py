"""Rewrite the computed tables in data/."""

import os
import sys
from pathlib import Path

from data.summarise import summaries
from whoinfects.files import write_whole

if "WHOINFECTS_SOURCES" not in os.environ:
    print("Skipped: WHOINFECTS_SOURCES does not name the folder of sources; see data/README.md.")
    sys.exit(0)
folder = Path(os.environ["WHOINFECTS_SOURCES"]) / "data"
if not folder.is_dir():
    sys.exit(f"WHOINFECTS_SOURCES must name a folder with data/ in it, but {folder} is missing.")
files = summaries(folder)
write_whole({Path(__file__).parents[1] / name: text for name, text in files.items()})
print("Wrote", ", ".join(files))
