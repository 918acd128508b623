"""The options that shape exported pictures."""

from argparse import ArgumentParser

from lumberviz.figures.choices import PICTURES


def add_picture_options(parser: ArgumentParser, command: str) -> None:
    """Declare those that `command` has."""
    if command not in ("solve", "log"):
        return
    add = parser.add_argument_group("The exported picture").add_argument
    add("--picture", metavar="NAME", choices=PICTURES, type=str.lower,
        help=f"which picture --export writes: {', '.join(PICTURES)}")  # fmt: skip
    add("--log", metavar="N", type=int, help="which log a picture of one shows; 1 is the butt log")
    add("--title", metavar="TEXT", help="its title")
    add("--figure-width", metavar="L", help="its width on paper, which it is laid out for")
