"""An I2C device that is none of ours."""


class Memory:
    """Sixteen registers behind a pointer. Register n starts as 0xA0 + n."""

    def __init__(self):
        self.cells = bytearray(range(0xA0, 0xB0))
        self.pointer = 0
        self.writes = []

    def write(self, data):
        self.writes.append(bytes(data))
        if data:
            self.pointer = data[0]
            self.cells[data[0] : data[0] + len(data) - 1] = data[1:]

    def read(self, count):
        self.pointer += count
        return bytes(self.cells[self.pointer - count : self.pointer])
