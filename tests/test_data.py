"""The tables in data/ are what the script computes, and each is credited."""

import sys

from whoinfects.paths import CONTENT, DATA


def test_the_tables_are_what_the_script_computes(sources, monkeypatch):
    monkeypatch.setattr(sys, "path", [str(CONTENT), *sys.path])
    from data.summarise import summaries

    computed = summaries(sources / "data")
    assert set(computed) == {path.name for path in DATA.glob("*.csv")} - {"underdetection.csv"}
    for name, text in computed.items():
        assert (DATA / name).read_text() == text, name


def test_every_table_is_credited():
    credits = (DATA / "README.md").read_text()
    files = [*DATA.glob("*.csv"), *DATA.glob("*.toml")]
    assert [path.name for path in files if f"`{path.name}`" not in credits] == []
