"""Runs pytest's tests on a target: picks their code, sends it, and reports what happened."""
