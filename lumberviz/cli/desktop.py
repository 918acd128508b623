"""The command that adds lumberviz to the menu of programs, or removes it."""

from argparse import Namespace

from lumberviz.desktop import add, remove


def desktop(options: Namespace) -> None:
    """Make the change, and list the places that it touched."""
    if not options.remove:
        said, places = "lumberviz is in your menu of programs, and opens .lumber files:", add()
    elif places := remove():
        said = "The menu entry is removed:"
    else:
        said = "There is no menu entry to remove."
    print(said, *places, sep="\n  ")
