"""What there is: the chips, the boards that have a wiring file, and the library's modules."""
