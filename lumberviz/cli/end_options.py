"""The options for a log's end."""

from argparse import ArgumentParser


def add_end_options(parser: ArgumentParser, command: str) -> None:
    """Add them to `solve`, `order` or `log`."""
    about = "X and Y are from the centre of the section, or in the outline's coordinates."
    add = parser.add_argument_group("The log's end", about).add_argument
    if command == "log":
        add("--outline", metavar="FILE",
            help="a table of x and y: the section all along, in place of --diameter")  # fmt: skip
    add("--pith", metavar="X,Y", help="where the pith lies")
    add("--check", action="append", default=[], metavar="X,Y,X,Y",
        help="a heart check between two points; may be repeated")  # fmt: skip
    add("--bad-face", action="append", default=[], metavar="DEGREES[,WIDTH]",
        help="poor wood this way from the pith, anticlockwise from x, and 90 degrees wide "
        "unless given; may be repeated")  # fmt: skip
