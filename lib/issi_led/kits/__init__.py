"""Boards that can be bought, a module for each: a `Matrix` or `ColorMatrix` with its chip."""
