"""CircuitPython's jobs for NativePixels, and for the real KMK if KMK_CHECKOUT names a copy."""

import os
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import median

from issi_tools.benchmark import chips
from issi_tools.benchmark.board.rig import MARK_PIN
from issi_tools.benchmark.results import Job, Results
from issi_tools.benchmark.session import JobFailed, Session

GAP = "longest gap between scans, ms"
BARE_GAP = "bare PixelBuf: longest gap between scans, ms"

_SECONDS = 4  # long enough for several garbage collections
_PAIR = chips.IS31FL3766, chips.IS31FL3766._replace(address=0x65)
_USED = "(gc.collect(), gc.mem_alloc())[1]"
_CHAIN = f"""import gc, wiring
from issi_led.chain import Chain
from issi_led.is31fl3766 import IS31FL3766
i2c = wiring.i2c()
leds = Chain(*[IS31FL3766(i2c, address) for address in {[chip.address for chip in _PAIR]}])
keys = [(3 * key + 2, 3 * key + 1, 3 * key) for key in range(70)]
"""


def jobs_for(session: Session) -> dict[str, Job]:
    jobs: dict[str, Job] = {}
    if session.firmware == "circuitpython":
        jobs["native"] = partial(_native, session)
        if session.emulated and (checkout := os.environ.get("KMK_CHECKOUT")):
            jobs["kmk"] = partial(_kmk, session, Path(checkout, "kmk"))
    return jobs


def _native(session: Session, results: Results) -> None:
    for name, timing in session.time("native", chips.IS31FL3766)[0].items():
        results.cases["native", name] = timing
    if session.emulated:
        session.begin(_PAIR)
        session.execute(_CHAIN)
        results.figures["native", "heap of 70 wired pixels, with the imports, B"] = _kept(
            session,
            "from issi_led.pixelbuf import NativePixels\npixels = NativePixels(leds, wiring=keys)",
        )


def _kmk(session: Session, package: Path, results: Results) -> None:
    if not (package / "kmk_keyboard.py").is_file():
        raise JobFailed(f"KMK_CHECKOUT must name a checkout of KMK, and {package} is not in one")
    session.add_module("kmk", package)
    figures = {BARE_GAP: max(_gaps(session, "bare")[0])}
    gaps, frames = _gaps(session, "ours", _PAIR[0].hz, [chip.address for chip in _PAIR])
    figures[GAP] = max(gaps)
    figures["median gap between scans, ms"] = median(gaps)
    figures["frames a second"] = frames / _SECONDS

    session.begin(_PAIR)
    session.execute(_CHAIN + "import kmk.extensions.rgb")
    figures["heap of Sliced and NativePixels, their code alone, B"] = _kept(
        session, "import issi_led.sliced, issi_led.pixelbuf"
    )
    figures["heap of kmk_rgb and color, their code alone, B"] = _kept(
        session, "from issi_led.kmk_rgb import RGB"
    )
    figures["heap of RGB() for 70 keys, B"] = _kept(session, "rgb = RGB(leds, wiring=keys)")
    results.figures.update((("kmk", name), value) for name, value in figures.items())


def _gaps(session: Session, keyboard: str, *arguments: object) -> tuple[list[float], int]:
    """The milliseconds from each scan to the next, and the pictures that the first chip showed."""
    session.call(f"kmk_keyboard.{keyboard}", _SECONDS, *arguments, chips=_PAIR)
    scans = [ns / 1e6 for ns, level in session.bench.edges(MARK_PIN) if level]
    pictures = (duty for _, duty, _ in session.bench.chips[0].history)
    frames = sum(before != after for before, after in pairwise(pictures))
    return [after - before for before, after in pairwise(scans)], frames


def _kept(session: Session, source: str) -> int:
    before = session.evaluate(_USED)
    session.execute(source)
    return session.evaluate(_USED) - before
