"""Measurements of speed and memory. The Speed appendix gives their commands and results."""
