"""Puts the library on a board, and keeps the lists of what goes there."""
