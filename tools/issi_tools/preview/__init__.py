"""Pictures of the simulated LEDs: live in a terminal, or as a GIF of a lit circuit board."""
