"""A user's own project, tested with nothing but the installed plugin."""

import subprocess
import sys
import textwrap

import pytest

pytestmark = pytest.mark.host


@pytest.fixture
def project(tmp_path):
    def run(ini="", **files):
        (tmp_path / "pytest.ini").write_text("[pytest]\npythonpath = .\n" + ini)
        for name, source in files.items():
            (tmp_path / f"{name}.py").write_text(textwrap.dedent(source))
        command = [sys.executable, "-m", "pytest", "-q", "-W", "error", "-p", "no:hypothesispytest"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
        return done.stdout + done.stderr

    return run


APP = """
    import asyncio
    from machine import I2C, Pin, Timer
    from issi_led.is31fl3236a import IS31FL3236A

    i2c = I2C(0, sda=4, scl=5)
    heartbeat = Pin("LED", Pin.OUT)
    Timer(period=1000, callback=lambda _: heartbeat.toggle())
    pressed = asyncio.ThreadSafeFlag()
    Pin(9, Pin.IN, Pin.PULL_UP).irq(lambda _: pressed.set(), Pin.IRQ_FALLING)

    async def main():
        with IS31FL3236A(i2c) as leds:
            await pressed.wait()
            while True:
                leds[3] = 255 if i2c.readfrom(0x48, 1)[0] > 50 else 0
                leds.show()
                await asyncio.sleep_ms(500)
"""

TEST_APP = """
    import pytest
    import app

    class Sensor:
        def __init__(self, bench):
            self.bench = bench
        def write(self, data):
            pass
        def read(self, count):
            return bytes([20 + int(self.bench.seconds)])

    @pytest.mark.parametrize("again", range(2))
    def test_alarm(bench, again):
        chip = bench.add("IS31FL3236A")
        bench.add_device(0x48, Sensor(bench))
        bench.drive(9, 0, after_ms=100)
        bench.run(app.main(), seconds=60)
        assert chip.duty[3] == 255 and max(chip.ma) < 25
        assert int(chip.history[-1][0]) == 31
        assert len(bench.edges(25)) in (59, 60)
"""


def test_an_asyncio_program_that_imports_machine_at_the_top(project):
    output = project("issi_shims = true", app=APP, test_app=TEST_APP, conftest="import machine")
    assert "2 passed" in output, output


def test_the_fixture_alone(project):
    output = project(
        lamp="""
            from time import sleep_ms
            import wiring
            from machine import Pin

            led = Pin(25, Pin.OUT)
            i2c = wiring.i2c()

            def blink():
                led.on()
                sleep_ms(wiring.BLINK_MS)
                led.off()
                return i2c.scan()
        """,
        wiring="""
            from machine import I2C
            BLINK_MS = 2000
            def i2c():
                return I2C(1, sda=6, scl=7)
        """,
        test_lamp="""
            import sys
            import time
            import pytest

            def test_the_plugin_has_loaded_nothing():
                heavy = ("issi_sim", "issi_led", "rich", "PIL", "mpremote", "serial", "machine")
                assert [name for name in heavy if name in sys.modules] == []

            @pytest.mark.parametrize("address", [0x3C, 0x3D])
            def test_blink(bench, address):
                import lamp
                bench.add("IS31FL3236A", address, bus=1)
                assert bench.run(lamp.blink) == [address]
                assert [(ns // 10**9, level) for ns, level in bench.edges(25)] == [(0, 1), (2, 0)]

            def test_adafruits_libraries(bench):
                import adafruit_bus_device.spi_device
                import adafruit_tca9548a
                import board
                import busio
                bench.add("IS31FL3766", bus=bench.add_mux()[2])
                channel = adafruit_tca9548a.TCA9548A(board.STEMMA_I2C())[2]
                assert channel.try_lock() and channel.scan() == [0x60, 0x70]
                with pytest.raises(NotImplementedError, match="no SPI"):
                    busio.SPI(board.GP18)

            def test_the_shims_are_gone():
                assert not hasattr(time, "sleep_ms")
                with pytest.raises(ImportError):
                    import machine
        """,
    )
    assert "5 passed" in output, output
