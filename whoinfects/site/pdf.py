"""The built book as one PDF, printed page by page in Chromium."""

import io
import shutil
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import urldefrag

from whoinfects import __version__
from whoinfects.errors import InputError
from whoinfects.files import write_whole
from whoinfects.progress import progress

TITLE = "Who Infects Whom"
_BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
# Charts are drawn before printing, so the window must be as wide as the paper's text: 174 mm.
_SCALE, _WIDTH = 0.8, 822
_MARGIN: Any = {"top": "18mm", "bottom": "20mm", "left": "18mm", "right": "18mm"}
_DRAWN = "!document.querySelector('[data-packed], .wiw-figure:not([data-paints])')"
_TYPESET = "async () => { await window.MathJax?.startup?.promise; await document.fonts.ready; }"
# Solutions are opened, and links to files on this machine become plain text.
_PREPARE = """() => {
  for (const solution of document.querySelectorAll('.wiw-solution')) solution.open = true;
  for (const link of document.querySelectorAll('article a[href]'))
    if (link.protocol === 'file:') link.removeAttribute('href');
}"""
_STYLE = """<style>
  body { margin: 0; font: 11pt sans-serif; }
  h1 { margin: 12mm 0 0; font-size: 32pt; }
  td { padding: 2pt 0; } td + td { text-align: right; } table { width: 100%; margin-top: 10mm; }
  footer { padding-top: 283mm; break-before: page; font-size: 8pt; text-align: center; }
</style>"""


def _contents(starts: dict[str, int]) -> str:
    rows = "".join(f"<tr><td>{escape(title)}<td>{page + 1}" for title, page in starts.items())
    return (
        f"<h1>{TITLE}</h1><p>Version {__version__}. For teaching, and no basis for clinical or "
        f"policy decisions. The explorers show their first settings.</p><table>{rows}</table>"
    )


def _printed(page: Any, address: str) -> io.BytesIO:
    page.goto(address)
    page.wait_for_function(_DRAWN)
    page.evaluate(_TYPESET)
    page.evaluate(_PREPARE)
    return io.BytesIO(page.pdf(format="A4", scale=_SCALE, margin=_MARGIN, print_background=True))


def print_book(site: Path, out: Path) -> None:
    """Print the contents, then every page in reading order, with a bookmark each."""
    try:
        from playwright.sync_api import sync_playwright
        from pypdf import PdfReader, PdfWriter
    except ImportError as error:
        raise InputError("The PDF needs two more packages: pip install playwright pypdf") from error
    program = next(filter(None, map(shutil.which, _BROWSERS)), None)
    if not program:
        raise InputError(f"The PDF needs Chromium, but none of {', '.join(_BROWSERS)} is on PATH.")

    book, starts, footers = PdfWriter(), {}, ""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        page = browser.new_page(viewport={"width": _WIDTH, "height": 1000}, color_scheme="light")
        page.emulate_media(media="print")
        page.goto((site / "book" / "index.html").resolve().as_uri())
        links = page.eval_on_selector_all(".bd-sidenav a", "links => links.map(a => a.href)")
        for address in progress(list(dict.fromkeys(urldefrag(a).url for a in links)), "Printing"):
            printed, title = _printed(page, address), page.title().split(" — ")[0]
            starts[title] = len(book.pages)
            book.append(printed, title)
            for number in range(starts[title], len(book.pages)):
                footers += f"<footer>{escape(title)} | {number + 1}</footer>"
        # Each part was printed alone, so the page numbers are laid over the whole.
        page = browser.new_page()
        page.set_content(_STYLE + footers)
        overlay = PdfReader(io.BytesIO(page.pdf(format="A4")))
        for sheet, footer in zip(book.pages, overlay.pages, strict=True):
            sheet.merge_page(footer)
            sheet.compress_content_streams()
        page.set_content(_STYLE + _contents(starts))
        book.merge(0, io.BytesIO(page.pdf(format="A4", margin=_MARGIN)))
    book.add_metadata({"/Title": TITLE})
    buffer = io.BytesIO()
    book.write(buffer)
    write_whole({out: buffer.getvalue()})
