"""An explorer: controls, a pure function of their values, and charts of its tables."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from whoinfects.charts import Panel, Tables
from whoinfects.explorers.kit.controls import Control, Number
from whoinfects.progress import building_book


@dataclass(frozen=True)
class Result:
    """A finding in a sentence or two, which heads the charts, and the tables that they draw."""

    finding: str
    tables: Tables


@dataclass(frozen=True, repr=False)
class Explorer:
    """Shown in a notebook, it recomputes as its controls move; in the book, it is precomputed.

    Attributes:
        compute: Takes each control's value by the control's name. It may raise `InputError`.
        presets: Named settings. A control that a preset leaves out takes its default.
        note: The assumptions or the source, in small print under the charts.
    """

    name: str
    controls: Mapping[str, Control]
    compute: Callable[..., Result]
    panels: Sequence[Panel]
    presets: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    note: str = ""

    def __post_init__(self) -> None:
        for setting in (self.defaults, *self.presets.values()):
            for name, value in setting.items():
                control = self.controls[name]
                if not isinstance(control, Number) and value not in control.values:
                    raise ValueError(f"{self.name}: {value!r} is not a value of {name!r}")

    @property
    def defaults(self) -> dict[str, Any]:
        return {name: control.default for name, control in self.controls.items()}

    def at(self, **values: Any) -> Result:
        """The result with these controls moved and the others at their defaults."""
        return self.compute(**(self.defaults | values))

    def widget(self) -> Any:
        """The live form, as an ipywidgets box."""
        from whoinfects.explorers.kit.live import LiveExplorer

        return LiveExplorer(self)

    def __repr__(self) -> str:
        return f"[{self.name}] {self.at().finding}"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        if building_book():
            from whoinfects.explorers.kit.static import html

            return {"text/html": html(self), "text/plain": repr(self)}
        return self.widget()._repr_mimebundle_() | {"text/plain": repr(self)}


def figure(name: str, result: Result, panels: Sequence[Panel], note: str = "") -> Explorer:
    """Charts without controls."""
    return Explorer(name, {}, lambda: result, panels, note=note)
