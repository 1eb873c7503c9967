"""The chapters as notebooks: as they are stored, and as readers get them.

``python -m whoinfects.site.notebooks FILE...`` runs notebooks and stores their text outputs.
"""

import os
import secrets
import sys
from copy import deepcopy
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode

from whoinfects.files import write_whole
from whoinfects.paths import CONTENT

KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
HOW_TO_START = "*Choose Run, then Run All Cells, to start the explorers.*"


def chapters() -> list[Path]:
    return sorted((CONTENT / "chapters").glob("*.ipynb"))


def tags(cell: NotebookNode) -> set[str]:
    return set(cell.metadata.get("tags", ()))


def _folded(solution: list[NotebookNode]) -> NotebookNode:
    """A solution's text, code and printed lines as one cell that opens at a click."""
    parts = []
    for cell in solution:
        printed = "".join(output.get("text", "") for output in cell.get("outputs", ()))
        code = f"```python\n{cell.source}\n```\n\n```text\n{printed.rstrip()}\n```"
        parts.append(code if cell.cell_type == "code" else cell.source)
    text = "\n\n".join(["<details><summary>Solution</summary>", *parts, "</details>"])
    return nbformat.v4.new_markdown_cell(text, id=solution[0].id)


def for_readers(notebook: NotebookNode, *, solutions: bool) -> NotebookNode:
    """A copy to work in: no outputs, an empty cell after each exercise, and solutions folded."""
    copy = deepcopy(notebook)
    cells, copy.cells = [cell for cell in copy.cells if "remove-cell" not in tags(cell)], []
    for is_solution, run in groupby(cells, lambda cell: "solution" in tags(cell)):
        if is_solution:
            copy.cells += [_folded(list(run))] * solutions
            continue
        for cell in run:
            if cell.cell_type == "code":
                cell.outputs, cell.execution_count = [], None
            copy.cells.append(cell)
            if "exercise" in tags(cell):
                answer = nbformat.v4.new_code_cell("# Your answer", id=f"{cell.id}-answer")
                copy.cells.append(answer)
    copy.cells.insert(1, nbformat.v4.new_markdown_cell(HOW_TO_START, id="start"))
    return copy


def reader_files(*, students: bool) -> dict[str, bytes]:
    """The chapters, and the pages that they link to, by path within a reader's folder."""
    linked = ["book/*.md", "book/*.ipynb", "docs/*.md", "widgets/*.ipynb"]
    files = {path: path.read_bytes() for pattern in linked for path in CONTENT.glob(pattern)}
    for path in chapters():
        copy = for_readers(nbformat.read(path, 4), solutions=not students)
        files[path] = nbformat.writes(copy).encode()
    return {path.relative_to(CONTENT).as_posix(): content for path, content in files.items()}


def use_private_sockets() -> None:
    """Have the kernels that run notebooks talk through files of their own, not over TCP ports.

    Parallel kernels cannot then clash over a port. Sphinx has no setting that reaches this far.
    """
    create = NotebookClient.create_kernel_manager

    def create_private(client: NotebookClient) -> Any:
        manager = create(client)
        manager.transport, manager.ip = "ipc", f"{folder.name}/{secrets.token_hex(4)}"
        return manager

    if os.name == "posix":
        folder = TemporaryDirectory()
        NotebookClient.create_kernel_manager = create_private  # type: ignore[method-assign,assignment]


def refresh(path: Path) -> None:
    """Run a notebook and store it with text outputs only, which is what the tests compare."""
    notebook = nbformat.read(path, 4)
    NotebookClient(notebook, kernel_name="python3", store_widget_state=False, timeout=600).execute()
    notebook.metadata = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
    for number, cell in enumerate(notebook.cells, 1):
        cell.id, labels = f"cell-{number}", tags(cell)
        cell.metadata = {"tags": sorted(labels)} if labels else {}
        if labels & {"solution", "hide-input", "remove-cell"}:  # folded in JupyterLab too
            cell.metadata["jupyter"] = {"source_hidden": True}
            if cell.cell_type == "code" and labels & {"solution", "remove-cell"}:
                cell.metadata["jupyter"]["outputs_hidden"] = True
        for output in cell.get("outputs", ()):
            if "data" in output:
                output.data, output.metadata = {"text/plain": output.data["text/plain"]}, {}
    write_whole({path: nbformat.writes(notebook) + "\n"})


if __name__ == "__main__":
    os.environ["TQDM_DISABLE"] = "1"
    use_private_sockets()
    for name in sys.argv[1:]:
        refresh(Path(name))
