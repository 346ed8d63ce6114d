"""Models of the chips, on a virtual bus and clock."""
