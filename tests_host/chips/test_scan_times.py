"""The chip pages say how long a fault scan disturbs the picture. These are their figures."""

from pathlib import Path

import pytest

from issi_led.is31fl3766 import IS31FL3766
from issi_led.is32fl3240 import IS32FL3240

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.host
@pytest.mark.parametrize("khz", [400, 1000])
@pytest.mark.parametrize("driver", [IS31FL3766, IS32FL3240])
def test_the_page_gives_the_time_on_the_virtual_clock(bench, driver, khz):
    chip = bench.add(driver.__name__)
    leds = driver(bench.i2c(frequency=khz * 1000))
    leds.fill(100)
    leds.show()
    chip.clear_history()
    leds.faults()
    changes = [seconds for seconds, _, _ in chip.history[1:]]
    page = (DOCS / f"{driver.__name__.lower()}.md").read_text(encoding="utf-8")
    row = f"| {khz} kHz | {1000 * (changes[-1] - changes[0]):.0f} ms |"
    assert row in page.splitlines()
