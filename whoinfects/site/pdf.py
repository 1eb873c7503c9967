"""The built book as one PDF, printed page by page in Chromium."""

import io
import shutil
from pathlib import Path
from urllib.parse import urldefrag

from whoinfects.errors import InputError
from whoinfects.files import write_whole
from whoinfects.progress import progress

_BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
_DRAWN = "!document.querySelector('[data-packed], .wiw-figure:not([data-paints])')"
_TYPESET = "async () => { await window.MathJax?.startup?.promise; await document.fonts.ready; }"
# Solutions are opened, and links to files on this machine become plain text.
_PREPARE = """() => {
  for (const solution of document.querySelectorAll('.wiw-solution')) solution.open = true;
  for (const link of document.querySelectorAll('article a[href]'))
    if (link.protocol === 'file:') link.removeAttribute('href');
}"""
_FOOTER = (
    '<div style="width:100%;text-align:center;font-size:8px;color:#555">'
    '<span class="title"></span> | <span class="pageNumber"></span></div>'
)


def print_book(site: Path, out: Path) -> None:
    """Print every page in reading order, with a bookmark each. Explorers show their defaults."""
    try:
        from playwright.sync_api import sync_playwright
        from pypdf import PdfWriter
    except ImportError as error:
        raise InputError("The PDF needs two more packages: pip install playwright pypdf") from error
    program = next(filter(None, map(shutil.which, _BROWSERS)), None)
    if not program:
        raise InputError(f"The PDF needs Chromium, but none of {', '.join(_BROWSERS)} is on PATH.")

    book = PdfWriter()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        page = browser.new_page(viewport={"width": 690, "height": 1000}, color_scheme="light")
        page.emulate_media(media="print")
        page.goto((site / "book" / "index.html").resolve().as_uri())
        links = page.eval_on_selector_all(".bd-sidenav a", "links => links.map(a => a.href)")
        for address in progress(list(dict.fromkeys(urldefrag(a).url for a in links)), "Printing"):
            page.goto(address)
            page.wait_for_function(_DRAWN)
            page.evaluate(_TYPESET)
            page.evaluate(_PREPARE)
            printed = page.pdf(
                format="A4",
                margin={"top": "16mm", "bottom": "18mm", "left": "14mm", "right": "14mm"},
                print_background=True,
                display_header_footer=True,
                header_template="<span></span>",
                footer_template=_FOOTER,
            )
            book.append(io.BytesIO(printed), page.title().split(" — ")[0])
    book.add_metadata({"/Title": "Who Infects Whom"})
    buffer = io.BytesIO()
    book.write(buffer)
    write_whole({out: buffer.getvalue()})
