"""Charts outside Python: as SVG for reports, and the JavaScript that draws them in a browser."""

import json
import subprocess
import sys
from contextlib import suppress
from functools import cache
from importlib.metadata import version

from platformdirs import user_cache_path

from whoinfects.charts.panel import Panel, Tables
from whoinfects.errors import InputError
from whoinfects.files import write_whole

_BUNDLE = "import sys, vl_convert; sys.stdout.buffer.write(vl_convert.javascript_bundle().encode())"


def svg(panel: Panel, tables: Tables, width: int = 640) -> str:
    """The panel's chart, without title and legend, drawn with no browser."""
    import vl_convert

    datasets = {name: json.loads(table.to_json(orient="records")) for name, table in tables.items()}
    return vl_convert.vegalite_to_svg(panel.spec(width) | {"datasets": datasets})


@cache
def vega_bundle() -> str:
    """Vega, Vega-Lite and Vega-Embed as one script.

    Bundling takes seconds and about 100 MB, so another process does it once, into the user's cache.
    """
    path = user_cache_path("whoinfects") / f"vega-{version('vl-convert-python')}.js"
    if path.is_file():
        return path.read_text(encoding="utf-8")
    script = subprocess.run([sys.executable, "-c", _BUNDLE], capture_output=True, check=True).stdout
    script = b"(() => {\n" + script + b"\n})();"  # or its own names would clash with the page's
    with suppress(InputError):  # a read-only cache only costs time
        write_whole({path: script})
    return script.decode()
