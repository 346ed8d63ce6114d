"""Where the files that go on a board are, in a checkout and in an installed wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_CHECKOUT = _PACKAGE.parent.parent
_IN_CHECKOUT = (_CHECKOUT / "lib" / "issi_led").is_dir()
_DATA = _CHECKOUT if _IN_CHECKOUT else _PACKAGE / "data"

LIBRARY = (_CHECKOUT / "lib" if _IN_CHECKOUT else _PACKAGE.parent) / "issi_led"
SIMULATOR = _PACKAGE.parent / "issi_sim"
BOARDS = _DATA / "boards"
EXAMPLES = _DATA / "examples"
