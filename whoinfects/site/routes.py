"""The server's own routes: the landing page, the pages' assets, and the built book."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from jinja2 import Environment, FileSystemLoader
from tornado.web import RedirectHandler, RequestHandler, StaticFileHandler

from whoinfects.charts.render import vega_bundle
from whoinfects.paths import CONTENT
from whoinfects.site.book import site_folder

PAGES = CONTENT / "widgets"
TEMPLATE = PAGES / "template"
_ORDER = ("sir", "toy", "germany", "interventions", "seirs", "schools", "forecasts")
_TEMPLATES = Environment(loader=FileSystemLoader(TEMPLATE), autoescape=True)


@dataclass(frozen=True)
class Page:
    name: str
    title: str
    summary: str


def pages() -> list[Page]:
    """The live pages, in the book's order. A page's first cell has its title and its summary."""
    found = []
    for path in sorted(PAGES.glob("*.ipynb")):
        opening = "".join(json.loads(path.read_bytes())["cells"][0]["source"])
        title, summary, *_ = [*opening.split("\n\n"), ""]
        found.append(Page(path.stem, title.removeprefix("# "), summary))
    return sorted(found, key=lambda page: (*_ORDER, page.name).index(page.name))


class Landing(RequestHandler):
    def get(self) -> None:
        self.write(_TEMPLATES.get_template("landing.html").render(pages=pages()))


class Vega(RequestHandler):
    def get(self) -> None:
        self.set_header("Content-Type", "text/javascript; charset=utf-8")
        self.write(vega_bundle())


class Book(StaticFileHandler):
    """The built book, or a page that says why it is not there yet."""

    def initialize(self, state: Callable[[], str]) -> None:  # type: ignore[override]
        super().initialize(str(site_folder()), "index.html")
        self.state = state()

    async def get(self, path: str, include_body: bool = True) -> None:
        if self.state == "ready" or not path.endswith((".html", "/")):
            return await super().get(path, include_body)
        self.set_status(503)
        self.write(_TEMPLATES.get_template("waiting.html").render(state=self.state))

    def set_extra_headers(self, path: str) -> None:
        self.set_header("Cache-Control", "no-cache")  # a rebuilt page shows at the next visit

    def compute_etag(self) -> None:
        """None, so that dates decide: Tornado would remember a rebuilt file's old tag."""


def site_routes(book_state: Callable[[], str]) -> list[Any]:
    vega_bundle()
    return [
        ("/", Landing),
        ("/voila/?", RedirectHandler, {"url": "/"}),
        ("/pages/vega.js", Vega),
        (r"/pages/(page\.css)", StaticFileHandler, {"path": str(TEMPLATE)}),
        ("/(.*)", Book, {"state": book_state}),
    ]
