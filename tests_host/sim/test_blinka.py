"""Every I2C driver on Adafruit's real busio and TCA9548A libraries."""

import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.host


@pytest.mark.skipif(sys.platform == "win32", reason="Blinka's Linux backend needs fcntl")
@pytest.mark.parametrize("file", ["on_blinka.py", "on_blinka_pins.py"])
def test_the_drivers_on_blinkas_linux_backend(file):
    tests = Path(__file__).with_name(file)
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", str(tests)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stdout + done.stderr
