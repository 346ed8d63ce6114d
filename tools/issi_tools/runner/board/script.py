"""Runs a script as the main program."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def run_script(code: "Any", argv: "list[str]") -> "int | str":
    """Return 0, or what was given to sys.exit(), which on a board would be a soft reset."""
    sys.argv[:] = argv
    try:
        exec(code, {"__name__": "__main__", "__file__": argv[0]})
    except SystemExit as request:
        status = request.args[0] if request.args else None
        return int(status or 0) if status is None or isinstance(status, int) else str(status)
    return 0
