"""Saves a kernel more than a second when it imports Altair.

Altair imports jsonschema, which compiles a grammar for international URLs if the optional package
for it is installed, as it is beside Jupyter. Charts never use it, so a kernel does without.
"""

import sys
from importlib import import_module

if "ipykernel" in sys.modules and "rfc3987_syntax" not in sys.modules:
    sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]
    try:
        import_module("jsonschema")
    finally:
        del sys.modules["rfc3987_syntax"]
