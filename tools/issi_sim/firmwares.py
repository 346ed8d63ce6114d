"""What the simulator offers but a Pico's firmware lacks, and what to write in its place."""

MICROPYTHON, CIRCUITPYTHON = "micropython", "circuitpython"
_TITLES = {MICROPYTHON: "MicroPython", CIRCUITPYTHON: "CircuitPython"}

#: The modules that show which firmware a program was written for.
OWNERS = {
    **dict.fromkeys("machine umachine rp2 utime uasyncio".split(), MICROPYTHON),
    **dict.fromkeys(
        "analogio bitbangio board busio digitalio microcontroller pwmio rp2pio rtc "
        "supervisor".split(),
        CIRCUITPYTHON,
    ),
}
#: MicroPython's older names for standard modules.
ALIASES = {
    "u" + name: name
    for name in "array asyncio binascii collections errno io json machine os random re struct "
    "sys time".split()
}

_GC = "collect disable enable isenabled mem_alloc mem_free "
_SYS = (
    "argv byteorder exit implementation maxsize modules path platform stderr stdin stdout "
    "version version_info "
)
_TIME = "localtime mktime sleep time "
#: All that these modules have in MicroPython 1.28 and CircuitPython 10.2, on a Pico.
MEMBERS = {
    MICROPYTHON: {
        "gc": _GC + "threshold",
        "sys": _SYS + "print_exception ps1 ps2",
        "time": _TIME + "gmtime sleep_ms sleep_us ticks_add ticks_cpu ticks_diff ticks_ms "
        "ticks_us time_ns",
    },
    CIRCUITPYTHON: {"gc": _GC, "sys": _SYS, "time": _TIME + "monotonic monotonic_ns struct_time"},
}

DATE_FIELDS = "tm_year tm_mon tm_mday tm_hour tm_min tm_sec tm_wday tm_yday".split()
_FORMAT = "format the items of time.localtime() yourself"
_CURES = {
    MICROPYTHON: {
        "time.monotonic": "use time.ticks_ms() and time.ticks_diff()",
        "time.monotonic_ns": "use time.ticks_us() and time.ticks_diff()",
        "time.perf_counter": "use time.ticks_us() and time.ticks_diff()",
        "time.strftime": _FORMAT,
        "time.struct_time": "use a tuple",
        **{
            "time.localtime()." + field: "use time.localtime()[%d]" % index
            for index, field in enumerate(DATE_FIELDS)
        },
    },
    CIRCUITPYTHON: {
        "asyncio.ThreadSafeFlag": "use asyncio.Event",
        "framebuf": "use adafruit_framebuf",
        "gc.threshold": "call gc.collect() at a quiet moment",
        "sys.print_exception": "use traceback.print_exception(error)",
        "time.gmtime": "use time.localtime()",
        "time.perf_counter": "use time.monotonic()",
        "time.sleep_ms": "use time.sleep(ms / 1000)",
        "time.sleep_us": "use microcontroller.delay_us()",
        "time.strftime": _FORMAT,
        "time.ticks_add": "use adafruit_ticks.ticks_add()",
        "time.ticks_cpu": "use time.monotonic_ns()",
        "time.ticks_diff": "use adafruit_ticks.ticks_diff()",
        "time.ticks_ms": "use supervisor.ticks_ms()",
        "time.ticks_us": "use time.monotonic_ns()",
        "time.time_ns": "use time.monotonic_ns()",
        **{alias: "import " + name for alias, name in ALIASES.items() if name not in OWNERS},
    },
}
_NOT_ON_A_PICO = {
    "board.I2C": "use board.STEMMA_I2C() or busio.I2C(board.GP5, board.GP4)",
    "board.SCL": "use board.GP5",
    "board.SDA": "use board.GP4",
}
_PIN_MODULES = {MICROPYTHON: "machine", CIRCUITPYTHON: "board, busio and digitalio"}


def complaint(firmware: str | None, name: str) -> str | None:
    """Why a module, or a member such as "time.sleep_ms", would fail on the board; else None."""
    if name in _NOT_ON_A_PICO and firmware != "blinka":
        return "a Pico has no %s, though many other boards do: %s" % (name, _NOT_ON_A_PICO[name])
    if firmware not in _TITLES:
        return None
    module, _, member = name.partition(".")
    member = member.partition("(")[0]
    members = MEMBERS[firmware].get(module, "").split()
    if name in _CURES[firmware]:
        cure = _CURES[firmware][name]
    elif OWNERS.get(name, firmware) != firmware:
        cure = "use " + _PIN_MODULES[firmware]
    elif members and member and member not in members and not member.startswith("_"):
        cure = "its %s has only %s" % (module, ", ".join(sorted(members)))
    else:
        return None
    return "%s has no %s, so this fails on the board: %s" % (_TITLES[firmware], name, cure)
