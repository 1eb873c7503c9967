"""Settings that the notebooks' tests share with all others."""

import os

os.environ["TQDM_DISABLE"] = "1"  # a progress bar would show up in what nbval compares
