import subprocess

TABLE = {}
for _number in range(3):
    TABLE[_number] = _number * 2


def divide(a, b):
    return a // b


def host_only():
    return subprocess.PIPE
