class KeysScanner:
    def __init__(self, pins, *, value_when_pressed):
        self.pins = pins
