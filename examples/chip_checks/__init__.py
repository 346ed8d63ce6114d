"""The parts of hardware_report.py. All but `remote` run on the board."""
