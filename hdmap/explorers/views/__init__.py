"""One module for each explorer. Each defines `EXPLORER`."""
