"""Serves modules to a board as it imports them, so that nothing is written to its flash."""

import stat
from collections.abc import Iterable
from functools import cached_property

from issi_tools import fat
from issi_tools.targets.base import Target
from issi_tools.targets.compiler import Compiler
from issi_tools.targets.modules import ON_BOARD

# issi_link is how modules are fetched, so it cannot be fetched itself; a class stands in for it.
_INSTALL = """\
def _issi_install():
    import sys
    if "issi_link" not in sys.modules:
        names = {{}}
        exec({link!r}, names)
        sys.modules["issi_link"] = type("issi_link", (), names)
    names = {{"__name__": "issi_mount"}}
    exec({mount!r}, names)
    sys.modules["issi_mount"] = type("issi_mount", (), names)
    for name in list(sys.modules):
        if name.split(".")[0] in {shadowed!r}:
            del sys.modules[name]
_issi_install()
del _issi_install
"""


class ModuleServer:
    """The host's half of board/host_files.py and board/host_drive.py."""

    def __init__(self, target: Target) -> None:
        self._target = target
        self._offered: dict[str, tuple[str, bytes] | None] = {}
        self._image = b""
        self.mounted = self._in_step = False
        target.handlers.update(
            _mode=self._mode,
            _size=lambda path: len(self._contents(path)),
            _read=lambda path, offset, count: self._contents(path)[offset : offset + count],
            _sector=lambda number: self._image[number * fat.SECTOR : (number + 1) * fat.SECTOR],
            _sector_count=lambda: len(self._image) // fat.SECTOR,
        )

    @cached_property
    def compiler(self) -> Compiler | None:
        return Compiler.for_firmware(self._target.firmware)

    def offer(self, paths: Iterable[str]) -> None:
        self._offered.update(dict.fromkeys(paths))
        self._in_step = False

    def target_was_reset(self) -> None:
        self.mounted = self._in_step = False

    def sync(self) -> None:
        """Make sure that the target can import all that is on offer."""
        if self._in_step or not self._offered:
            return
        self._in_step = True  # first, because the runs below come back here
        try:
            self._mount()
        except BaseException:
            self._in_step = False
            raise

    def _mount(self) -> None:
        as_drive = self._target.firmware.name == "circuitpython"
        if as_drive:
            self._image = fat.build(dict(map(self._built, self._offered)))
        if not self.mounted:
            link = (ON_BOARD / "issi_link.py").read_text()
            mount = (ON_BOARD / ("host_drive.py" if as_drive else "host_files.py")).read_text()
            # boot.py may have imported the board's own, older copy of the library.
            shadowed = sorted({path.partition("/")[0] for path in self._offered if "/" in path})
            self._target.exec(_INSTALL.format(link=link, mount=mount, shadowed=shadowed))
            self.mounted = True
        self._target.exec("__import__('issi_mount').mount()")

    def _built(self, path: str) -> tuple[str, bytes]:
        built = self._offered[path] or self._target.modules.build(path, self.compiler)
        self._offered[path] = built
        return built

    def _contents(self, path: str) -> bytes:
        """The file at `path`, which ends in .py or .mpy; KeyError if there is none."""
        path = path.lstrip("/")
        name, data = self._built(path.rpartition(".")[0] + ".py")
        return {name: data}[path]

    def _mode(self, path: str) -> int:
        if any(file.startswith(path.strip("/") + "/") for file in self._offered):
            return stat.S_IFDIR
        try:
            self._contents(path)
        except KeyError:
            return 0
        return stat.S_IFREG
