"""`lumberviz-window [FILE]`: what a menu entry or a double-click starts, with no console."""

from lumberviz.cli.main import main


def window() -> int:
    """Open the window. Return the exit status."""
    return main(console=False)


if __name__ == "__main__":
    raise SystemExit(window())
