"""Whether the library's modules fit a small board. Each check needs a fresh interpreter."""

import gc

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_kept: "list[Any]" = [None, None]


def compiles(holder: str) -> bool:
    """Compile the `SOURCE` of module `holder`. Unlike in an import, the text is on the heap."""
    source = __import__(holder).SOURCE
    gc.collect()
    try:
        compile(source, holder, "exec")
    except MemoryError:
        return False
    return True


def imports_within(module: str, size: int) -> "bool | None":
    """Import a module with all but `size` bytes of the heap taken. None: it is another port's."""
    gc.collect()
    _kept[0] = bytearray(size - 16)  # Its header is the other 16.
    _fill_heap()
    _kept[0] = None
    gc.collect()
    try:
        __import__(module)
    except MemoryError:
        return False
    except ImportError as error:
        if "issi_led" in str(error):
            raise
        return None
    finally:
        _kept[1] = None
    return True


def _fill_heap() -> None:
    gc.disable()  # Else each failure below would first scan the whole heap.
    for size in (16384, 1024, 64):
        try:
            while True:
                _kept[1] = (_kept[1], bytearray(size))
        except MemoryError:
            pass
    gc.enable()
