"""Reading reports back, and labels that try to become code."""

import io
from base64 import b64decode
from html.parser import HTMLParser

import pandas as pd
from looking import accessibility_faults

from whoinfects import Scenario

HOSTILE = [
    "<script>alert(1)</script>",
    '#panic("x")',
    "=1+1",
    'it\'s "so" $x$ \\ `a` *b* @c',
    "</svg><img src=x onerror=alert(1)>",
    "W" * 150,
    "constructor",
    "__proto__",
    "a\x01b\nc",
    "group",
]


def hostile_scenario():
    size = len(HOSTILE)
    statuses = [{"name": name, "uptake": 0.1, "efficacy": 1 / 3} for name in (*HOSTILE[6:8], "all")]
    return Scenario(
        {
            "name": HOSTILE[0] + HOSTILE[1],
            "description": HOSTILE[3],
            "reproduction_number": 1.5,
            "groups": HOSTILE,
            "population": 1000,
            "contacts": [[0.1 + 0.2] * size] * size,
            "status": statuses,
        }
    )


class Page(HTMLParser):
    """An HTML report's text, tags, links, commands and downloads."""

    def __init__(self, content):
        super().__init__()
        self.text, self.tags, self.links, self.files, self.command = "", set(), [], {}, ""
        self.feed(content.decode())

    def handle_starttag(self, tag, attrs):
        attributes = dict(attrs)
        self.tags.add(tag)
        self.links += [value for name, value in attrs if name.endswith(("href", "src"))]
        if "download" in attributes:
            self.files[attributes["download"]] = b64decode(attributes["href"].split(",")[1])

    def handle_data(self, data):
        self.text += data
        if self.lasttag == "code":
            self.command += data.strip()

    def table(self, name):
        return pd.read_csv(io.BytesIO(self.files[name]))


def download(page, control):
    """Click, and return the bytes that the browser saves."""
    with page.expect_download() as pending:
        (page.get_by_role("button", name=control) if isinstance(control, str) else control).click()
    return pending.value.path().read_bytes()


def assert_accessible(page):
    """No serious fault for axe-core, and no scrolling sideways."""
    assert accessibility_faults(page, "html") == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
