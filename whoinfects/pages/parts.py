"""Widgets that carry files to the kernel and back, and a place for an explorer that changes.

Bytes travel over the visitor's own connection and stay in that kernel's memory. No file is written
and no address is given out, so there is nothing for another visitor to fetch.
"""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from whoinfects.errors import InputError
from whoinfects.explorers.kit import Explorer
from whoinfects.explorers.kit.live import LiveExplorer, styled
from whoinfects.explorers.kit.payload import layout

_ASSETS = Path(__file__).parent / "assets"
Offers = Mapping[str, tuple[str, Callable[[], bytes | str]]]


def script(name: str) -> str:
    """A widget's JavaScript, after the functions that all of them share."""
    return "\n".join((_ASSETS / file).read_text(encoding="utf-8") for file in ("common.js", name))


def explained(error: Exception) -> str:
    """What a page says about an error. Voilà shows no traceback, so silence would be a hang."""
    if isinstance(error, InputError):
        return str(error)
    return f"This failed through a fault of ours, not of your input: {error!r}."


class Part(anywidget.AnyWidget):
    """A widget in the pages' style, whose browser side sends messages to `receive`."""

    _css = (_ASSETS / "form.css").read_text(encoding="utf-8")
    design = traitlets.Dict().tag(sync=True)

    def __init__(self, **traits: Any) -> None:
        super().__init__(**traits)
        self.on_msg(lambda _, message, buffers: self.receive(message, buffers))

    def receive(self, message: dict[str, Any], buffers: Sequence[memoryview]) -> None:
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"[{type(self).__name__}]"


class Downloads(Part):
    """A button for each file name in ``offers``, with its label. A file is made when asked for."""

    _esm = script("downloads.js")
    labels = traitlets.Dict().tag(sync=True)

    def __init__(self, offers: Offers) -> None:
        super().__init__(labels={name: label for name, (label, _) in offers.items()})
        self._offers = offers

    def receive(self, message: dict[str, Any], buffers: Sequence[memoryview]) -> None:
        name = message["name"]
        try:
            content = self._offers[name][1]()
        except Exception as error:
            self.send({"name": name, "error": explained(error)})
        else:
            self.send({"name": name}, [content.encode() if isinstance(content, str) else content])


def report_offers(build: Callable[[], Any]) -> Offers:
    """Both kinds of the report that ``build`` returns. The renderers load on first use."""

    def render(suffix: str) -> bytes:
        from whoinfects.report.render import RENDERERS

        return RENDERERS[suffix](build())

    return {
        "report.pdf": ("Report as PDF", lambda: render(".pdf")),
        "report.html": ("Report as HTML", lambda: render(".html")),
    }


class Picker(Part):
    """One input file. ``take`` gets its name and bytes, and ``drop`` is called to remove it.

    ``design`` has ``label``, ``hint``, ``accept``, ``limit`` in bytes, and perhaps a ``template``.
    """

    _esm = script("picker.js")
    state = traitlets.Dict().tag(sync=True)

    def __init__(
        self,
        take: Callable[[str, bytes], None],
        drop: Callable[[], None] | None = None,
        **design: Any,
    ) -> None:
        super().__init__(design=design | {"removable": bool(drop)})
        self._take, self._drop = take, drop

    def show(self, **state: Any) -> None:
        """Set the ``status``, ``problem``, ``notes`` and ``preview``."""
        self.state = state | {"turn": self.state.get("turn", 0) + 1}  # an equal state is news too

    def receive(self, message: dict[str, Any], buffers: Sequence[memoryview]) -> None:
        try:
            if message["action"] == "upload":
                self._take(message["name"], b"".join(buffers))
            elif self._drop:
                self._drop()
        except Exception as error:
            self.show(problem=explained(error))


class Stack(widgets.VBox):
    """Widgets above each other."""

    def __init__(self, *children: Any) -> None:
        super().__init__(children)
        styled(self, "stack")

    def __repr__(self) -> str:
        return f"[{type(self).__name__}]"


class Stage(Stack):
    """Shows one explorer after another, and keeps the controls where the reader left them."""

    live: LiveExplorer | None = None

    @property
    def values(self) -> dict[str, Any]:
        return {name: w.value for name, w in self.live.inputs.items()} if self.live else {}

    def show(self, explorer: Explorer) -> None:
        old, controls = self.live, explorer.controls
        kept = {k: v for k, v in self.values.items() if v in getattr(controls[k], "values", ())}
        if old and old.charts.design == layout(explorer) and old.explorer.controls == controls:
            old.explorer = explorer
            old.apply(kept)
            return
        self.live = LiveExplorer(explorer)
        if kept:
            self.live.apply(kept)
        self.children = [self.live]
        if old:
            _close(old)

    def clear(self) -> None:
        old, self.live, self.children = self.live, None, []
        if old:
            _close(old)


def _close(widget: Any) -> None:
    """A widget that is not closed stays in the kernel, with all its data."""
    for child in getattr(widget, "children", ()):
        _close(child)
    widget.close()
