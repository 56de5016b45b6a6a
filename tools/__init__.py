"""What run.py, the tests and the benchmarks need, and readers do not."""
