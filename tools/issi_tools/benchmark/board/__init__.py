"""The part of the benchmark that runs on the target, where it is named `issi_bench`."""
