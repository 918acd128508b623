"""The options that shape exported pictures."""

from argparse import ArgumentParser, BooleanOptionalAction
from typing import NamedTuple

from lumberviz.figures.choices import TYPE_SIZES
from lumberviz.figures.scene.style import PALETTES

# The pictures that show one log, and all of them.
OF_ONE_LOG = ("section", "lengthwise", "exploded", "sawing", "template")
# The documents of a lesson, and all that shows one.
LESSON_PAGES = ("slides", "handout")
OF_A_LESSON = ("lesson", "lesson-flitches", "lesson-boards", *LESSON_PAGES)
PICTURES = (
    *("plan", "bucking", "logs", "exploded-stem", *OF_ONE_LOG, "taper", "methods"),
    *("comparison", "what-if-kerf", "what-if-grid", "what-if-price"),
    *(*OF_A_LESSON, "game", "score"),
)
# The options that only some pictures take.
TAKEN_BY = {
    "log": (*OF_ONE_LOG, "comparison", "lesson-flitches", "lesson-boards", *LESSON_PAGES),
    "flitch": ("lesson-boards", *LESSON_PAGES),
    "lesson_grid": OF_A_LESSON,
    "lesson_step": OF_A_LESSON,
    "answers": LESSON_PAGES,
    "product": ("what-if-price",),
    "cuts": ("game", "score"),
    "against": ("comparison",),
}
MOST_CUTS = 50


class Asked(NamedTuple):
    """What a picture is to show. `cuts` are from the butt, and `against` is a project's file."""

    flitch: int | None = None
    product: str | None = None
    cuts: tuple[float, ...] = ()
    against: str = ""
    lesson_grid: float | None = None
    lesson_step: float | None = None
    answers: bool = True


def add_picture_options(parser: ArgumentParser, command: str) -> None:
    """Declare those that `command` has."""
    add = parser.add_argument_group("The exported picture").add_argument
    if command in ("solve", "log"):
        add("--picture", metavar="NAME", choices=PICTURES, type=str.lower,
            help=f"which picture --export writes: {', '.join(PICTURES)}")  # fmt: skip
        add("--log", metavar="N", type=int, help="which log a picture shows; 1 is the butt log")
        add(
            "--flitch",
            metavar="N",
            type=int,
            help="the flitch that a lesson goes down into, from the left",
        )
        add("--lesson-grid", metavar="L", help="a lesson's cells across the log")
        add("--lesson-step", metavar="L", help="a lesson's steps along the stem")
        add("--answers", action=BooleanOptionalAction,
            help="give slides and a handout their answers, as usual, or do not")  # fmt: skip
        add("--product", metavar="NAME", help="the product whose price what-if-price varies")
        add("--cuts", metavar="L,L", help="the cross-cuts of game and score, taped from the butt")
        add("--against", metavar="FILE.lumber", help="the project that comparison sets beside this")
    elif command == "paper":
        add("--picture", choices=["paper"], type=str.lower, help="the tables, its one picture")
    else:
        parser.set_defaults(picture=None, **dict.fromkeys(TAKEN_BY))
    add("--title", metavar="TEXT", help="its title")
    add("--caption", metavar="TEXT", help="words to go under it")
    add("--figure-width", metavar="L", help="its width on paper, which it is laid out for")
    add("--figure-height", metavar="L", help="its height on paper; by default, what it needs")
    add("--type-size", metavar="PERCENT",
        help="from {} to {} per cent of the usual".format(*TYPE_SIZES))  # fmt: skip
    add("--dark", action="store_const", const=True, help="draw on a dark ground")
    if command == "paper":
        return
    add("--palette", metavar="NAME", choices=list(PALETTES), type=str.lower,
        help=f"the boards' colours: {', '.join(PALETTES)}")  # fmt: skip
    add("--wood", action=BooleanOptionalAction, help="draw rings and bark, or flat colours")
    add("--legend", action=BooleanOptionalAction, help="explain the colours, or do not")
    add("--prices", action=BooleanOptionalAction, help="show money in every export, or do not")
