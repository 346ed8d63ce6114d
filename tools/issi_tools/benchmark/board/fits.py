"""Whether a module of the library compiles on a small board."""

import gc


def compiles(holder: str) -> bool:
    """Compile the `SOURCE` of module `holder`. Unlike in an import, the text is on the heap."""
    source = __import__(holder).SOURCE
    gc.collect()
    try:
        compile(source, holder, "exec")
    except MemoryError:
        return False
    return True
