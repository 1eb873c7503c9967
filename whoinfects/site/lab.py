"""JupyterLab on a reader's own copy of the chapters."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from whoinfects.files import write_whole
from whoinfects.site.notebooks import chapters, reader_files


def copy_chapters(folder: Path, *, students: bool = False) -> list[str]:
    """Add the files that the folder lacks. Returns those that differ from ours and were kept."""
    files = reader_files(students=students)
    kept = [
        name
        for name, content in files.items()
        if (folder / name).is_file() and (folder / name).read_bytes() != content
    ]
    write_whole(
        {folder / name: text for name, text in files.items() if not (folder / name).exists()}
    )
    return kept


def launch(folder: Path, arguments: Sequence[str]) -> None:
    """Become JupyterLab, open at the first chapter."""
    options = [
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--LabApp.default_url=/lab/tree/chapters/{chapters()[0].name}",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # as in a container
        options.append("--allow-root")
    sys.stdout.flush()
    os.execv(sys.executable, [sys.executable, "-m", "jupyterlab", *options, *arguments])
