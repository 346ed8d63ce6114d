"""Checks one real chip or kit, asks what its LEDs do, and prints a report to paste into an issue.

    python examples/hardware_report.py IS31FL3731@0x74 --target auto    (a board on USB)
    python examples/hardware_report.py scroll_phat_hd                   (on a Raspberry Pi)

The light stays dim, and ends dark. docs/hardware-checks.md describes the checks.
"""

import sys

if any(word.startswith("-") for word in sys.argv[1:]):
    from chip_checks.remote import main

    sys.exit(main(sys.argv[1:]))
else:
    sys.path.append("")  # on Linux, wiring.py is in the current folder
    from chip_checks.run import run

    sys.exit(run(" ".join(sys.argv[1:])))
