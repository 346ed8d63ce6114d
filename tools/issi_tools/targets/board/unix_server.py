"""Gives the unix port what the raw REPL gives a board: runs each piece of source sent to it."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _serve(sys: "Any", names: "dict[str, Any]") -> None:
    micropython: Any = __import__("micropython")
    # Left until the heap is full, the collector finds a long log's entries all over it, and no
    # gap that is large enough for the list that holds them.
    __import__("gc").threshold(1 << 20)
    sys.path[:] = [sys.argv.pop(), ".frozen"]
    names.clear()
    names["__name__"] = "__main__"
    while True:
        try:
            line = sys.stdin.readline()
            if not line:
                return
            if not line.startswith("run "):
                continue  # the answer to a call that was interrupted
            source = sys.stdin.buffer.read(int(line[4:]))
        except KeyboardInterrupt:
            continue  # meant for a run that ended just before
        failure = None
        try:
            exec(compile(source, "<stdin>", "exec"), names)
        except BaseException as error:
            failure = error
        micropython.heap_lock()  # so that there is a lock to undo, if the run left none
        while micropython.heap_unlock():
            pass
        sys.stdout.write("\x04")
        if failure is not None:
            sys.print_exception(failure)
        sys.stdout.write("\x04")


_serve(sys, globals())
