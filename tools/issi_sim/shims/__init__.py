"""Stand-ins for a Raspberry Pi Pico's modules. `Bench.install()` makes them importable."""
