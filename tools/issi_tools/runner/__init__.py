"""Runs a board script on any target, with simulated chips attached and their light on show."""
