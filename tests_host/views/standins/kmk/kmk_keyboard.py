"""A stand-in for KMK's keyboard, so that the manual can run where KMK is not installed."""

import time


class KMKKeyboard:
    def __init__(self):
        self.extensions = []

    def go(self):
        """Start the extensions, scan for half a second, and stop them."""
        for hook in ["during_bootup"] + ["before_matrix_scan"] * 500 + ["deinit"]:
            for extension in self.extensions:
                getattr(extension, hook)(None)
            time.sleep(0.001)
