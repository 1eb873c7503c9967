"""Timing, and the rows of the table."""

from collections.abc import Callable
from statistics import median
from time import perf_counter
from typing import TypeVar

T = TypeVar("T")
Row = tuple[str, str, str, str]


def timed(work: Callable[[], T], repeats: int = 5) -> tuple[float, T]:
    """The median seconds of the repeats, and the last result."""
    seconds = []
    for _ in range(repeats):
        start = perf_counter()
        result = work()
        seconds.append(perf_counter() - start)
    return median(seconds), result


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{1000 * seconds:.3g} ms"


def verdict(goal: str, met: bool) -> str:
    return f"{goal}: {'met' if met else '**missed**'}"


def race(work: str, ours: float, peer: str, theirs: float, factor: float) -> Row:
    ahead = f"{duration(ours)}, {theirs / ours:.3g} times as fast"
    goal = "level" if factor == 1 else f"{factor:g} times"
    return work, ahead, f"{peer}: {duration(theirs)}", verdict(goal, theirs / ours >= factor)


def limit(work: str, seconds: float, most: float) -> Row:
    return work, duration(seconds), "", verdict(f"under {duration(most)}", seconds < most)
