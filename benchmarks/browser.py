"""A server of our own on loopback, and Chromium to visit it."""

import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import psutil
from playwright.sync_api import Browser, sync_playwright

READY = """document.querySelector('.wiw-explorer') &&
  !document.querySelector('[data-packed], .wiw-figure:not([data-paints]), #loading')"""


@contextmanager
def session(preheat: int) -> Iterator[tuple[Browser, str, psutil.Process]]:
    """The browser, the server's address, and its process."""
    options = ["--port", "0", "--no-browser", "--no-book", "--preheat", str(preheat)]
    command = [sys.executable, "-m", "whoinfects", "serve", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            (address,) = re.findall(r"http://127\S+\d", server.stdout.readline())
            with sync_playwright() as playwright:
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
                yield browser, address, psutil.Process(server.pid)
        finally:
            server.terminate()


def settle() -> None:
    """Wait, for two minutes at most, until kernels have stopped starting."""
    for _ in range(30):
        if psutil.cpu_percent(4) < 15:
            return
