"""A stand-in for KMK's keyboard, so that the manual's recipe can run where KMK is not installed."""


class KMKKeyboard:
    def __init__(self):
        self.extensions = []

    def go(self):
        """Start each extension, let it draw one frame, and stop it."""
        for extension in self.extensions:
            extension.during_bootup(None)
            extension.animate()
            extension.deinit(None)
