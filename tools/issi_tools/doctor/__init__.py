"""Finds out why nothing is lit. The target only measures; the host draws the conclusions."""
