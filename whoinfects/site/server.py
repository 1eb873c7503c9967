"""One server for the landing page, the built book and the Voilà pages."""

import asyncio
import errno
import ipaddress
import logging
import signal
import socket
import sys
import threading
import webbrowser
from contextlib import suppress
from typing import Any

from tornado.httpserver import HTTPServer
from tornado.ioloop import IOLoop
from tornado.netutil import bind_sockets
from traitlets.config import Config
from voila.app import Voila
from voila.tornado.handler import TornadoVoilaHandler

from whoinfects.errors import InputError
from whoinfects.site import book
from whoinfects.site.kernels import LivePage, kernel_settings
from whoinfects.site.routes import PAGES, TEMPLATE, site_routes

UPLOAD_BYTES = 128 * 2**20  # above the reader's own limit, so that the reader gives the message


class Server(Voila):
    """Voilà with our template and routes, and without its file browser."""

    sockets: list[socket.socket]
    template_paths: list[str]
    address: str
    book_state = "ready"

    def setup_template_dirs(self) -> None:
        super().setup_template_dirs()
        self.template_paths = [str(TEMPLATE), *self.template_paths]

    def init_handlers(self) -> list[Any]:
        browsing = ("/voila/tree", "/voila/api/contents", "/voila/files")
        voila = [
            (path, LivePage if handler is TornadoVoilaHandler else handler, *settings)
            for path, handler, *settings in super().init_handlers()
            if path != "/" and not path.startswith(browsing)
        ]
        return [*voila, *site_routes(lambda: self.book_state)]

    def listen(self) -> None:
        HTTPServer(self.app).add_sockets(self.sockets)
        self.ioloop = IOLoop.current()
        signal.signal(signal.SIGINT, self._handle_signal_stop)
        print(f"Who Infects Whom is at {self.address} (Ctrl-C stops it)", flush=True)
        if self.open_browser:
            threading.Thread(target=webbrowser.open, args=[self.address], daemon=True).start()
        try:
            self.ioloop.start()
        finally:
            self.stop()

    def _handle_signal_stop(self, *_: object) -> None:
        self.ioloop.asyncio_loop.call_soon_threadsafe(self.ioloop.stop)  # type: ignore[attr-defined]

    def build_book(self) -> None:
        try:
            book.build()
        except book.BuildError as error:
            self.book_state = "failed"
            print(error, file=sys.stderr, flush=True)
        else:
            self.book_state = "ready"
            print("The book is ready.", flush=True)


def _bind(host: str, port: int) -> list[socket.socket]:
    if not 0 <= port <= 65535:
        raise InputError(f"A port is a number from 0 to 65535; got {port}.")
    try:
        return bind_sockets(port, host)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(
                f"Port {port} is busy, perhaps with another `whoinfects serve`. Stop that program, "
                "choose another port with --port, or pass --port 0 to take any free one."
            ) from error
        raise InputError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from error


def _settings(preheat: int, loopback: bool) -> Config:
    config = kernel_settings(preheat)
    config.Voila.root_dir = str(PAGES)
    config.Voila.log_level = "ERROR"
    config.Voila.tornado_settings = {
        "websocket_max_message_size": UPLOAD_BYTES,
        "allow_remote_access": not loopback,  # on loopback, refuse any other Host header
    }
    config.VoilaConfiguration.update(
        allow_template_override="NO",
        allow_theme_override="NO",
        extension_allowlist=[
            "anywidget",
            "@jupyter-widgets/jupyterlab-manager",
            "@voila-dashboards/widgets-manager8",
        ],
    )
    return config


def serve(host: str, port: int, *, preheat: int, with_book: bool, open_browser: bool) -> None:
    """Serve until interrupted. A book that is out of date is rebuilt in the background."""
    if not 0 <= preheat <= 100:
        raise InputError(
            f"--preheat is a number of kernels per page, from 0 to 100; got {preheat}."
        )
    sockets = _bind(host, port)
    loopback = all(ipaddress.ip_address(s.getsockname()[0]).is_loopback for s in sockets)
    if not loopback:
        print(f"Anyone who can reach {host} can use the pages: there is no login.", file=sys.stderr)
    # Tornado warns that Jupyter's ping timeout exceeds its interval. It must: were the two equal,
    # Jupyter would drop healthy connections.
    logging.getLogger("tornado.general").addFilter(lambda r: "_ping_timeout" not in r.getMessage())
    asyncio.set_event_loop(asyncio.new_event_loop())

    server = Server(config=_settings(preheat, loopback), open_browser=open_browser)
    server.initialize([])
    server.sockets, server.port = sockets, sockets[0].getsockname()[1]
    server.address = f"http://{f'[{host}]' if ':' in host else host}:{server.port}/"
    if not book.is_current():
        server.book_state = "building" if with_book else "absent"
    if server.book_state == "building":
        print("Building the book in the background; the live pages work meanwhile.", flush=True)
        threading.Thread(target=server.build_book, daemon=True).start()
    with suppress(KeyboardInterrupt):
        server.start()
