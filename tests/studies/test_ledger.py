"""A verdict of the reproduction ledger must not change unnoticed."""

from pathlib import Path

from whoinfects.paths import CONTENT
from whoinfects.studies.ledger import ledger
from whoinfects.studies.ledger.entries import Chapter


def test_the_verdicts_are_the_recorded_ones():
    entries = ledger()
    found = [f"{e.verdict}: {e.paper} {e.where}: {e.what}" for e in entries.itertuples()]
    assert found == Path(__file__).with_name("verdicts.txt").read_text().splitlines()
    assert all((CONTENT / "chapters" / f"{name}.ipynb").exists() for name in entries["chapter"])


def test_the_rules_for_numbers():
    entries = [Chapter("x").numbers("", "", "1.2 to 1,000", [r, 1000]) for r in (1.24, 1.26, 1.4)]
    assert [entry.verdict for entry in entries] == ["reproduced", "close", "differs"]
    assert entries[2].difference == "+0.20"
