"""Speed and memory, beside the paper's own recursion. Run `python -m benchmarks`."""
