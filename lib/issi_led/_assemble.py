"""Builds a chip's pusher: the fastest twin that runs here, and all of its tables.

This is done here, not in the pushers, so that the code can be unloaded with `_setup`. Whichever
twin it is, a pusher has these attributes:

    frame     the user's levels
    last      the levels that were last rendered
    data      the PWM bytes that the chip should hold
    render    None while the levels are those bytes; else it makes `last` and `data` from `frame`
    send      sends what differs from what the chip holds, and says whether there was any. One or
              two unchanged bytes are sent along, since a new write costs two bytes
    push      `send`, holding the bus
    flush     writes so many bytes of `burst`
    page      the chip's page
    pending   flags: what else the next show() has to do
    lock      None, or a context manager that holds the bus
    whole     the slice [:], kept because writing one allocates
    controls  None until they are loaded; `saved` is what they knew when they last stepped aside
    parts     its tables. One tuple unpacks in the time of a single attribute look-up
"""

import sys

from micropython import const

from ._layout import NO_PAGE, Layout

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_COLUMNS = const(18)
_HIGH_BYTES = const(108)  # a matrix's data is by rows: six of high bytes, then three of nibbles


class _Slices:
    def __getitem__(self, key: slice) -> slice:
        return key  # MicroPython has no other way to make a slice to keep


def assemble(chip: "Any", i2c: "Any", layout: Layout) -> "Any":
    lock = None
    if hasattr(i2c, "try_lock"):
        from ._bus_busio import Bus

        lock = Bus(i2c, chip.address)
    elif not hasattr(i2c, "writeto"):
        raise TypeError("i2c must be a machine.I2C or a busio.I2C, not %r" % (i2c,))

    # The image is the PWM runs, each behind its register address, and then the latch.
    image = bytearray(2 + sum(1 + length for _, _, length in layout.levels))
    runs = []
    start = 0
    for page, register, length in tuple(layout.levels) + ((layout.levels[-1][0], layout.latch, 1),):
        image[start] = register
        runs.append((page, start, start + 1 + length))
        start += 1 + length
    data = bytearray(_HIGH_BYTES * 3 // 2 if chip.pwm_bits > 8 else _HIGH_BYTES)
    if not layout.pins:
        data = image
    burst = bytearray(1 + layout.longest)

    pusher = _viper(chip, lock or i2c, layout, data, image, runs, burst)
    if not pusher:
        bus: Any = lock
        if not lock:
            from ._bus_machine import Adapter

            bus = Adapter(i2c, chip.address, layout.longest)
        pusher = _python(bus.write, layout, data, [memoryview(image)[a:b] for _, a, b in runs])
    pusher.frame = chip.buffer
    pusher.data = getattr(pusher, "data", data)
    pusher.last = memoryview(pusher.data)[0 if layout.pins else 1 :][: layout.count]
    pusher.burst = burst
    pusher.render = pusher.controls = pusher.saved = None
    pusher.page = NO_PAGE
    pusher.pending = 0
    pusher.lock = lock
    pusher.whole = _Slices()[:]
    pusher.i2c = i2c
    pusher.push = pusher.send  # an attribute is found ten times as fast as a method
    if lock:
        lock.send = pusher.send
        pusher.push = lock.push
    return pusher


def _viper(
    chip: "Any",
    bus: "Any",
    layout: Layout,
    data: bytearray,
    image: bytearray,
    runs: "list[tuple[int, int, int]]",
    burst: bytearray,
) -> "Any":
    if sys.implementation.name != "micropython":
        return None
    try:
        from ._push_viper import Pusher
    except (ImportError, SyntaxError, ValueError):  # absent, no emitter, or another CPU's .mpy
        return None
    # writeto() has no end argument and slicing allocates. So keep a view of each run, less the
    # last byte where 8-bit PWM leaves that unused, and one of each length of the burst, into
    # which part of a run is copied.
    unused = chip.pwm_bits == 8 and (layout.width == 2 or layout.pins)
    views = [memoryview(image)[start : end - 1 if unused else end] for _, start, end in runs[:-1]]
    views.append(memoryview(image)[-2:])
    views += [memoryview(burst)[:length] for length in range(2, len(burst) + 1)]
    plan = bytes((layout.longest, len(runs), 10 * _COLUMNS if layout.pins else 0, 0))
    for run, view in zip(runs, views):
        plan += bytes(run + (len(view),))
    pusher = Pusher()
    sources = bytearray()  # for each byte of a matrix's image, where it is in the data
    if layout.pins:
        # After the rows come a zero, for unused nibbles, and the columns' register addresses.
        zero = len(data)
        pusher.data = data = data + b"\x00" + bytes(image[start] for _, start, _ in runs)
        for column in range(_COLUMNS):
            sources.append(zero + 1 + column)
            for pair in range(3):
                sources.append(layout.pins[2 * pair] + column)
                sources.append(layout.pins[2 * pair + 1] + column)
                sources.append(min(_HIGH_BYTES + _COLUMNS * pair + column, zero))
    held = bytearray(image)
    buffers = image, held, data, sources, burst, plan
    pusher.parts = (bus.writeto, chip.address, tuple(views)) + buffers + (_Slices()[:],)
    return pusher


def _python(write: "Any", layout: Layout, data: bytearray, runs: "list[memoryview]") -> "Any":
    latch = bytes(runs.pop())
    if not layout.pins:
        from ._push_python import Pusher

        pusher: Any = Pusher()
        pusher.parts = write, latch, layout.longest, tuple((run, bytearray(run)) for run in runs)
        return pusher

    from ._push_matrix_python import Pusher as MatrixPusher

    pusher = MatrixPusher()
    previous = bytearray(data)
    rows, previous_rows = (
        tuple(memoryview(each)[at : at + _COLUMNS] for at in range(0, len(each), _COLUMNS))
        for each in (data, previous)
    )
    pins = tuple(rows[first // _COLUMNS] for first in layout.pins)
    pusher.parts = write, latch, layout.longest, tuple(runs), pins, rows, previous_rows, previous
    return pusher
