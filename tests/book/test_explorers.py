"""Every explorer gives valid Vega-Lite, and tables that its charts can draw."""

import inspect
import pkgutil
from importlib import import_module

import altair as alt
import pytest

from whoinfects import explorers
from whoinfects.explorers.kit import Explorer


def makers():
    for found in pkgutil.iter_modules(explorers.__path__):
        module = import_module(f"{explorers.__name__}.{found.name}")
        for name, function in inspect.getmembers(module, inspect.isfunction):
            signature = inspect.signature(function)
            makes_one = signature.return_annotation in (Explorer, "Explorer")
            if makes_one and not signature.parameters and function.__module__ == module.__name__:
                yield pytest.param(function, id=f"{found.name}.{name}")


@pytest.mark.parametrize("make", list(makers()))
def test_charts_are_valid_and_both_ends_of_every_control_compute(make):
    explorer = make()
    for panel in explorer.panels:
        alt.Root.validate(panel.spec())
        assert panel.description
    tables = set(explorer.at().tables)
    ends = [
        {name: control.values[end]}
        for name, control in explorer.controls.items()
        if hasattr(control, "values")
        for end in (0, -1)
    ]
    for setting in [*ends, *explorer.presets.values()]:
        result = explorer.at(**setting)
        assert set(result.tables) == tables
        assert "nan" not in result.finding.split()
