"""The parts that every explorer is built from."""

from whoinfects.explorers.kit.controls import Choice, Number, Slider, steps
from whoinfects.explorers.kit.explorer import Explorer, Result, figure

__all__ = ["Choice", "Explorer", "Number", "Result", "Slider", "figure", "steps"]
