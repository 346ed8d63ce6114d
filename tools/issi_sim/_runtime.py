"""Where the simulator itself runs: on CPython, on a board, or with neither on the unix port."""

import sys

ON_HOST = sys.implementation.name not in ("micropython", "circuitpython")
ON_BOARD = not ON_HOST and sys.platform not in ("linux", "darwin", "win32")
