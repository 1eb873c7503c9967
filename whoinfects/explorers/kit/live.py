"""An explorer with a kernel: ipywidgets controls over charts that keep their Vega views.

A widget sends its next value only when the kernel has finished with the last, so a drag skips
positions instead of queueing them.
"""

from collections.abc import Mapping
from html import escape
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from whoinfects.charts.render import vega_bundle
from whoinfects.errors import InputError
from whoinfects.explorers.kit.controls import Choice, Control, Number
from whoinfects.explorers.kit.explorer import Explorer, Result
from whoinfects.explorers.kit.payload import asset, column, layout


class Charts(anywidget.AnyWidget):
    """The finding, the panels and their numbers."""

    _esm = asset("figure.js", "live.js")
    _css = asset("explorer.css", "live.css")
    design = traitlets.Dict().tag(sync=True)
    frame = traitlets.Dict().tag(sync=True)

    def __init__(self, explorer: Explorer) -> None:
        super().__init__(design=layout(explorer), frame=_frame(explorer.at()))
        self.on_msg(lambda *_: self.send({}, [vega_bundle().encode()]))  # a page asks once


def _frame(result: Result) -> dict[str, Any]:
    tables = {
        name: {heading: column(series.to_numpy()) for heading, series in table.items()}
        for name, table in result.tables.items()
    }
    return {"finding": result.finding, "tables": tables}


def styled(widget: Any, name: str) -> Any:
    """The widget, with the CSS class ``wiw-<name>``."""
    widget.add_class(f"wiw-{name}")
    return widget


def _widget(control: Control) -> Any:
    common = {"description": control.label, "value": control.default}
    if isinstance(control, Number):
        return widgets.FloatText(step=control.step, **common)
    if isinstance(control, Choice):
        kind = widgets.RadioButtons if control.radio else widgets.Dropdown
        return kind(options=list(control.values), **common)
    options = [(control.text(value), value) for value in control.values]
    return widgets.SelectionSlider(options=options, **common)


class LiveExplorer(widgets.VBox):
    """Controls, presets, a line for errors, and the charts."""

    def __init__(self, explorer: Explorer) -> None:
        self.explorer = explorer
        self.inputs = {name: _widget(control) for name, control in explorer.controls.items()}
        self.charts = Charts(explorer)
        self.problem = styled(widgets.HTML(), "problem")
        self._setting_many = False
        for widget in self.inputs.values():
            widget.observe(self._recompute, "value")
        parts = [*self._controls(), self._buttons(), self.problem] if self.inputs else []
        super().__init__([*parts, self.charts])
        styled(self, "explorer")

    def _controls(self) -> list[Any]:
        rows: dict[str, list[Any]] = {}
        for name, control in self.explorer.controls.items():
            row = control.row if isinstance(control, Number) else ""
            rows.setdefault(row, []).append(self.inputs[name])
        return [
            styled(widgets.Box([widgets.Label(row), *members]), "number-row")
            if row
            else styled(widgets.Box(members), "controls")
            for row, members in rows.items()
        ]

    def _buttons(self) -> Any:
        buttons = []
        for title, setting in {**self.explorer.presets, "Reset": {}}.items():
            buttons.append(widgets.Button(description=title))
            buttons[-1].on_click(lambda _, setting=setting: self.apply(setting))
        return styled(widgets.Box(buttons), "presets")

    def apply(self, setting: Mapping[str, Any]) -> None:
        """Move the controls to a preset, and compute once."""
        self._setting_many = True
        try:
            for name, value in (self.explorer.defaults | dict(setting)).items():
                self.inputs[name].value = value
        finally:
            self._setting_many = False
        self._recompute()

    def _recompute(self, _: object = None) -> None:
        if self._setting_many:
            return
        try:
            result = self.explorer.at(**{name: w.value for name, w in self.inputs.items()})
        except InputError as error:
            stale = "The charts still show the last values that worked."
            self.problem.value = f'<p role="alert">{escape(str(error))} {stale}</p>'
        else:
            self.problem.value = ""
            self.charts.frame = _frame(result)
