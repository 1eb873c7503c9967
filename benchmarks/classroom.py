"""Thirty visitors at once, on loopback, each with a setting of their own. Bounded in time."""

import sys
from collections.abc import Iterator
from itertools import product
from time import perf_counter

import psutil
from playwright.sync_api import TimeoutError as BrowserTimeout
from playwright.sync_api import expect

from benchmarks.browser import READY, session, settle
from benchmarks.timing import Row, duration, verdict
from whoinfects.explorers import germany

VISITORS, EXPLORERS = 30, 3
PATIENCE = 300_000  # milliseconds


def _processor_time(server: psutil.Process) -> float:
    return sum(sum(process.cpu_times()[:2]) for process in [server, *server.children()])


def rows() -> Iterator[Row]:
    explorer = germany.hundred()
    settings: list[tuple[str, int] | None] = [*product(("high", "medium", "low"), range(1, 11))]
    # Under load the page's explorers arrive one by one.
    whole = f"document.querySelectorAll('.wiw-figure').length == {EXPLORERS} && {READY}"
    errors: list[str] = []
    with session(preheat=1) as (browser, address, server):
        settle()
        idle = len(server.children())
        tabs = [browser.new_context().new_page() for _ in settings]
        start, busy = perf_counter(), _processor_time(server)
        for tab in tabs:
            tab.set_default_timeout(PATIENCE)
            tab.on("pageerror", lambda error: errors.append(str(error)))
            tab.on(
                "console", lambda line: errors.append(line.text) if line.type == "error" else None
            )
            tab.evaluate(
                "url => { setTimeout(() => location = url) }",
                f"{address}/voila/render/germany.ipynb",
            )
        for tab in tabs:
            tab.wait_for_url("**/germany.ipynb")
            rest = max(PATIENCE - 1000 * (perf_counter() - start), 10_000)
            try:
                tab.wait_for_function(whole, polling=500, timeout=rest)
            except BrowserTimeout:
                errors.append(f"an unfinished page, ending in {tab.inner_text('body')[-300:]!r}")
                settings[tabs.index(tab)] = None
        loaded, busy = perf_counter() - start, _processor_time(server) - busy
        served = [(tab, own) for tab, own in zip(tabs, settings, strict=True) if own]
        for tab, (name, shift) in served:
            tab.get_by_label("Scenario", exact=True).first.select_option(label=name)
            for _ in range(shift):
                tab.get_by_role("slider").first.dispatch_event("keydown", {"key": "ArrowRight"})
        for tab, (name, shift) in served:
            own = explorer.at(name=name, shift=shift).finding
            expect(tab.locator(".wiw-finding").first).to_have_text(own, timeout=PATIENCE)
        sys.stderr.writelines(f"A visitor saw: {error}\n" for error in errors)
        kernels = server.children()
        memory = sum(kernel.memory_full_info().pss for kernel in kernels) / 1e9
        ours = f"all ready in {duration(loaded)}; {memory:.1f} GB of kernels; {len(errors)} errors"
        yield f"{VISITORS} visitors at once", ours, "", verdict("no error, own state", not errors)
        yield "Processor time of the server for each", duration(busy / VISITORS), "", ""

        start = perf_counter()
        for tab in tabs:
            tab.close(run_before_unload=True)
        for _ in range(150):
            if len(server.children()) <= idle:
                break
            psutil.cpu_percent(1)
        left = len(server.children()) - idle
        ours = f"{max(left, 0)} kernels left after {duration(perf_counter() - start)}"
        yield "They close their tabs", ours, "", verdict("none left", left <= 0)
