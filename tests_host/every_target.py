"""What `make test` runs: pytest on the host, then the portable tests on each target at hand."""

import os
import subprocess
import sys

import pytest

from issi_tools import targets

IMAGES = {"MICROPYTHON_UF2": "MicroPython", "CIRCUITPYTHON_UF2": "CircuitPython"}


def main(arguments):
    runs = [("the host", [])]
    left_out = []
    if targets.find_micropython():
        runs.append(("the MicroPython unix port", ["--target", "micropython"]))
    elif os.environ.get("CI") == "true":
        sys.exit(targets.HOW_TO_GET_MICROPYTHON)
    else:
        left_out.append(f"the MicroPython unix port: {targets.HOW_TO_GET_MICROPYTHON}")
    for variable, firmware in IMAGES.items():
        name = f"the emulated Pico under {firmware}"
        if os.environ.get(variable):
            runs.append((name, ["--target", "emulator", "--firmware", os.environ[variable]]))
        else:
            left_out.append(f"{name}: set {variable} to a Pico image (see docs/targets.md)")

    ran = False
    for name, options in runs:
        print(f"\nTesting on {name}", flush=True)
        code = subprocess.call([sys.executable, "-m", "pytest", *options, *arguments])
        if code == pytest.ExitCode.OK:
            ran = True
        elif code != pytest.ExitCode.NO_TESTS_COLLECTED:  # -k may match on other targets only
            return code
    for reason in left_out:
        print(f"Left out {reason}")
    return 0 if ran else pytest.ExitCode.NO_TESTS_COLLECTED


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
