"""One log: what may be sawn from it, how the saw sees it, and its best pattern."""
