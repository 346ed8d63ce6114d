"""Freezes issi_led into a MicroPython firmware: `include()` this file in the board's manifest.

Written by `python -m issi_tools.install.manifests`.
"""

# ruff: noqa: F821 - the firmware's build supplies these functions

metadata(description="ISSI/Lumissil LED drivers", version="0.1.0", license="MIT")

package(
    "issi_led",
    files=[
        "__init__.py",
        "_breathing.py",
        "_canvas_framebuf.py",
        "_checks.py",
        "_detect.py",
        "_driver.py",
        "_errors.py",
        "_fade_pixels.py",
        "_fade_viper.py",
        "_font.py",
        "_matrix_viper.py",
        "_pcc_machine.py",
        "_pcc_rp2.py",
        "_pcc_timed.py",
        "_pixels_python.py",
        "_pixels_viper.py",
        "_python.py",
        "_python_3766.py",
        "_read.py",
        "_registers.py",
        "_scaled.py",
        "_scan.py",
        "_sdb.py",
        "_table.py",
        "_takeover.py",
        "_tasks.py",
        "_ticker.py",
        "_timed.py",
        "_view.py",
        "_viper.py",
        "chain.py",
        "fade.py",
        "is31bl3228.py",
        "is31fl3196a.py",
        "is31fl3199.py",
        "is31fl3235a.py",
        "is31fl3236.py",
        "is31fl3236a.py",
        "is31fl3766.py",
        "is32fl3240.py",
        "matrix.py",
        "pixels.py",
        "pwm.py",
    ],
    base_path="lib",
)
