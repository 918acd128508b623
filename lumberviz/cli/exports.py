"""What the options ask of exported pictures."""

from argparse import Namespace
from functools import partial
from typing import TYPE_CHECKING

from lumberviz.cli.picture_options import LESSON_PAGES, MOST_CUTS, TAKEN_BY, Asked
from lumberviz.figures import choices
from lumberviz.figures.choices import Figure, Layout
from lumberviz.figures.result_files import DRAWN, Written, kind_of
from lumberviz.model import limits
from lumberviz.model.book import Book
from lumberviz.model.classes import Sorting
from lumberviz.model.errors import InputError
from lumberviz.model.panel import Cutting
from lumberviz.model.plan import Plan
from lumberviz.model.remarks import remark
from lumberviz.model.units import Units, parse_length

if TYPE_CHECKING:
    from lumberviz.figures.subjects import Subject

_LOOKS = ("palette", "wood", "legend", "dark", "prices")
_ANIMATED = ("exploded", "exploded-stem", "sawing")
# The pictures of many pages, and the files that can hold them.
_KINDS = {"sawing": ("gif", "pdf"), **dict.fromkeys(("template", *LESSON_PAGES), ("pdf",))}
# The least and the most of a lesson's cell, in millimetres.
_CELLS = 1, 10_000


def figure_of(options: Namespace) -> Figure:
    """The picture that the options ask for."""
    name = options.picture
    for what in ("log", "flitch"):
        if (number := getattr(options, what)) is not None and number < 1:
            raise InputError(f"--{what} {number} is no {what}'s number; they count from 1")
    if name == "comparison" and not options.against:
        raise InputError("--picture comparison needs a project to compare with: --against FILE")
    for path in options.export:
        kind = kind_of(path)
        if kind == "gif" and name not in _ANIMATED:
            listed = ", ".join(_ANIMATED)
            raise InputError(f"a .gif needs solve or log, with a --picture of {listed}", file=path)
        if kind in DRAWN and kind not in _KINDS.get(name, DRAWN):
            raise InputError(f"--picture {name} needs a .{' or a .'.join(_KINDS[name])}", file=path)
    asked = Asked(options.flitch, options.product, _cuts(options.cuts), options.against or "")
    asked = asked._replace(
        lesson_grid=_cell(options.lesson_grid, "--lesson-grid"),
        lesson_step=_cell(options.lesson_step, "--lesson-step"),
        answers=options.answers is not False,
    )
    looks = {key: getattr(options, key) for key in _LOOKS if getattr(options, key) is not None}
    subject = partial(_subject, name, options.log, asked) if name else None
    return Figure(subject, layout_of(options), looks)


def layout_of(options: Namespace) -> Layout:
    """The words and the sizes that the options ask for."""
    return Layout(
        _words(options.title, "--title", choices.LONGEST_TITLE),
        _words(options.caption, "--caption", choices.LONGEST_CAPTION),
        _side(options.figure_width, "--figure-width"),
        _side(options.figure_height, "--figure-height"),
        _type_size(options.type_size),
    )


def _subject(
    name: str, log: int | None, asked: Asked, plan: Plan, units: Units, moving: bool
) -> "Subject":
    # Loaded here, so that a table is written without matplotlib.
    from lumberviz.cli.pictures import subject_of

    return subject_of(name, log, plan, units, moving, asked)


def _cuts(text: str | None) -> tuple[float, ...]:
    parts = [] if text is None else text.split(",")
    if len(parts) > MOST_CUTS:
        raise InputError(f"--cuts is above the limit of {MOST_CUTS} cuts")
    return tuple(sorted({parse_length(part, field="--cuts") for part in parts}))


def _words(text: str | None, flag: str, most: int) -> str:
    if text is not None and not text.strip():
        raise InputError(f"{flag} is empty")
    if len(text := (text or "").strip()) > most:
        raise InputError(f"{flag} is above the limit of {most} characters")
    return text


def _side(text: str | None, flag: str) -> float | None:
    if text is None:
        return None
    return limits.length(parse_length(text, field=flag), flag, choices.WIDEST, choices.NARROWEST)


def _cell(text: str | None, flag: str) -> float | None:
    if text is None:
        return None
    return limits.length(parse_length(text, field=flag), flag, _CELLS[1], _CELLS[0])


def _type_size(text: str | None) -> int:
    (least, most), number = choices.TYPE_SIZES, "100" if text is None else text.rstrip("% ")
    if number not in map(str, range(least, most + 1)):
        raise InputError(f"--type-size must be a whole per cent of the usual, {least} to {most}")
    return int(number)


def remark_idle_options(options: Namespace, result: Written | None) -> None:
    """Say which options have no effect on any export. Many trees have no one `result`."""
    figure, kinds = figure_of(options), {kind_of(path) for path in options.export}
    bills = {kind_of(path) for path in getattr(options, "bill", ())}
    no_picture = "" if kinds & {*DRAWN} else "no .png, .svg, .pdf or .gif is exported"
    full_size = options.picture == "template"
    no_layout = no_picture or "the template is drawn at full size" * full_size
    lesson = options.picture in LESSON_PAGES
    no_size = no_layout or "a lesson's pages are laid out for --paper" * lesson
    no_colour = no_picture or "--hatching is black and white" * options.hatching
    untaken = [
        (
            f"--{name.replace('_', '-')}",
            no_picture
            or f"it is only for --picture {', '.join(pictures)}"
            * (options.picture not in pictures),
        )
        for name, pictures in TAKEN_BY.items()
    ]
    worded_book = isinstance(result, Book | Sorting) and (options.title or options.caption)
    one_picture = figure.replaces_pages or worded_book or isinstance(result, Cutting)
    pages = full_size or lesson or not one_picture
    for flag, why in [
        ("--picture", no_picture),
        *untaken,
        ("--title", no_layout),
        ("--caption", no_layout),
        ("--figure-width", no_size),
        ("--figure-height", no_size),
        ("--type-size", no_size),
        ("--palette", no_colour),
        ("--dark", no_colour),
        ("--hatching", no_picture),
        ("--paper", "" if pages and "pdf" in kinds | bills else "no PDF of pages is exported"),
    ]:
        if why and getattr(options, flag[2:].replace("-", "_")):
            remark("unused", f"{flag} has no effect, since {why}")
    if options.answers is False and (why := dict(untaken)["--answers"]):
        remark("unused", f"--no-answers has no effect, since {why}")
    if options.prices is False and not kinds | bills:
        remark("unused", "--no-prices has no effect, since nothing is exported")
    for name in ("wood", "legend"):
        if no_picture and name in figure.looks:
            flag = f"--{name}" if figure.looks[name] else f"--no-{name}"
            remark("unused", f"{flag} has no effect, since {no_picture}")
