"""Chromium and a server of our own, for the tests that need them."""

import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

PATIENCE = 120_000  # milliseconds; only a failing test waits this long
expect.set_options(timeout=30_000)


@contextmanager
def chromium():
    path = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
    if not path:
        pytest.skip("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


@contextmanager
def watched_page(browser, width=1280, **options):
    context = browser.new_context(viewport={"width": width, "height": 900}, **options)
    context.set_default_timeout(PATIENCE)
    faults = []

    def outside(url):
        parts = urlsplit(url)
        return parts.scheme in ("http", "https") and parts.hostname != "127.0.0.1"

    def refuse(route):
        faults.append(f"outside request: {route.request.url}")
        route.abort()

    context.route(outside, refuse)
    page = context.new_page()
    page.on("pageerror", lambda error: faults.append(f"exception: {error}"))
    page.on(
        "console",
        lambda m: m.type == "error" and faults.append(f"console: {m.text} {m.location['url']}"),
    )
    try:
        yield page
        assert faults == [], faults
    finally:
        if not page.is_closed():
            page.goto("about:blank")  # as on closing a tab, Voilà gives the kernel back
        context.close()


@contextmanager
def serving(*options, program=(sys.executable, "-m", "whoinfects"), **popen):
    command = [*program, "serve", "--port", "0", "--no-browser", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **popen) as process:
        try:
            found = next(
                filter(None, (re.search(r"http://\S+\d", x) for x in process.stdout)), None
            )
            assert found, "the server stopped before it gave its address"
            yield found[0], process
        finally:
            process.terminate()


def painted(page):
    """Wait until every explorer on the page has drawn its charts."""
    page.wait_for_function(
        "!document.querySelector('[data-packed], .wiw-figure:not([data-paints]), #loading')"
    )


def open_live(page, server, name):
    page.goto(f"{server}/voila/render/{name}.ipynb")
    page.wait_for_selector(".wiw-explorer")
    painted(page)
