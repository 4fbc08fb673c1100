"""Accuracy and speed beside peers. docs/benchmarks.md says how to run them."""
