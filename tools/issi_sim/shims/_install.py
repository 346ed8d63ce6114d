"""Puts the shims in front of the real modules, and takes them away again."""

from issi_sim._runtime import ON_BOARD, ON_HOST
from issi_sim.errors import TimeUp
from issi_sim.shims import active
from issi_sim.shims._patches import Patches

if ON_HOST:
    from issi_sim.shims import _cpython as _interpreter
    from issi_sim.shims import _cpython_asyncio as event_loop
else:
    from issi_sim.shims import _unix as _interpreter  # type: ignore[no-redef]
    from issi_sim.shims import _unix_asyncio as event_loop  # type: ignore[no-redef]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from issi_sim.mcu import Mcu

_MICROPYTHON = ("machine", "rp2")
_BLINKA = ("board", "busio", "bitbangio", "digitalio", "pwmio", "microcontroller")
_CIRCUITPYTHON = _BLINKA + ("analogio", "rtc", "supervisor", "rp2pio")
_MODULES = {
    None: _MICROPYTHON + _CIRCUITPYTHON,
    "micropython": _MICROPYTHON,
    "circuitpython": _CIRCUITPYTHON,
    "blinka": _BLINKA,
}

_installed: "list[Mcu]" = []  # the last is in force
_patches = Patches()


def install(mcu: "Mcu", platform: "str | None") -> None:
    if platform not in _MODULES:
        raise ValueError(
            'platform must be "micropython", "circuitpython", "blinka" or None, not %r'
            % (platform,)
        )
    if ON_BOARD:
        raise RuntimeError("the shims are not for a board: use bench.i2c() and bench.pin() there")
    if mcu in _installed:
        _installed.remove(mcu)
    _installed.append(mcu)
    mcu.shimmed = True
    mcu.platform = platform
    _apply()


def uninstall(mcu: "Mcu") -> None:
    if mcu not in _installed:
        return
    try:
        if mcu is active.current:
            mcu.halt = TimeUp()  # what is left of its tasks must not reach the chips
            event_loop.drop_tasks()
    finally:
        mcu.halt = None
        _installed.remove(mcu)
        _apply()


def _apply() -> None:
    _patches.undo()
    _interpreter.remove()
    active.current = _installed[-1] if _installed else None
    if active.current is None:
        return
    platform = active.current.platform
    shims: "dict[str, str | None]" = dict.fromkeys(_MODULES[None])  # None: hidden
    for name in _MODULES[platform]:
        shims[name] = "issi_sim.shims." + name
    if platform == "blinka":
        for name in ("board", "digitalio", "microcontroller"):
            shims[name] = "issi_sim.shims._blinka_" + name
    _interpreter.add(_patches, shims, platform)
    event_loop.add(_patches, platform)
