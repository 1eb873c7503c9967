"""``python -m whoinfects`` is the ``whoinfects`` command."""

import sys

from whoinfects.cli import main

sys.exit(main())
