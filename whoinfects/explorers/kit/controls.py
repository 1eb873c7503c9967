"""The controls of an explorer, described without any widget."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any


def steps(low: float, high: float, step: float) -> tuple[float, ...]:
    """Values from ``low`` to ``high``, both included, free of rounding dust."""
    return tuple(round(low + n * step, 10) for n in range(round((high - low) / step) + 1))


@dataclass(frozen=True)
class Slider:
    """One of many ordered values.

    Attributes:
        format: How a value reads, with its unit: a format string or a function.
        every: The static book keeps every n-th value, and those of the default and the presets.
        live_only: The static book hides the control and keeps its default.
    """

    label: str
    values: Sequence[Any]
    default: Any
    format: str | Callable[[Any], str] = "{}"
    every: int = 1
    live_only: bool = False

    def text(self, value: Any) -> str:
        return self.format(value) if callable(self.format) else self.format.format(value)


@dataclass(frozen=True)
class Choice:
    """One of a few named options. The function receives the name."""

    label: str
    values: Sequence[str]
    default: str
    live_only: bool = False
    every = 1

    @property
    def radio(self) -> bool:
        """Whether all options are in view; more than three go in a drop-down."""
        return len(self.values) <= 3

    def text(self, value: str) -> str:
        return value


@dataclass(frozen=True)
class Number:
    """A typed number, which needs a kernel. Numbers with the same ``row`` share a line."""

    label: str
    default: float
    row: str
    step: float = 0.5
    live_only = True


Control = Slider | Choice | Number
