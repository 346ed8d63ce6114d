"""Drivers for ISSI/Lumissil LED chips. Import the module of your chip: this one loads nothing."""

__version__ = "0.1.0"
