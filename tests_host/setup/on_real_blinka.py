"""The doctor on Blinka's Linux backend, over a simulated /dev/i2c-1.

Blinka picks its board once, at import, so test_doctor.py runs this file in a process of its own.
"""

import pytest

from sim.on_blinka import bench, linux_i2c  # noqa: F401


@pytest.mark.usefixtures("linux_i2c")
def test_a_scan_that_reads_nothing_and_a_walk(bench, command, tmp_path):  # noqa: F811
    (tmp_path / "wiring.py").write_text("import busio\ndef i2c(_): return busio.I2C('SCL', 'SDA')")
    bench.add("IS31FL3196A")
    bench.add("IS32FL3240").open_led(7)
    done = command("doctor", "--target", "blinka")
    assert done.code == 0 and "0x64 answers" in done.out, done
    assert len(bench.log) == 112 and not any(entry["read"] for entry in bench.log)
    done = command("doctor", "--target", "blinka", "--chip", "IS32FL3240")
    assert done.faults == ["IS32FL3240@0x34: leds[7] (OUT8) is open, reversed or not fitted"]
