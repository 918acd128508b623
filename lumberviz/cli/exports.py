"""The options that shape exported pictures."""

from argparse import Namespace

from lumberviz.figures import choices
from lumberviz.figures.choices import Figure
from lumberviz.figures.result_files import Result, kind_of
from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.panel import Cutting
from lumberviz.model.plan import Plan
from lumberviz.model.remarks import remark
from lumberviz.model.units import parse_length


def figure_of(options: Namespace) -> Figure:
    """The picture that the options ask for."""
    if not hasattr(options, "picture"):
        return choices.USUAL
    width, title = None, (options.title or "").strip()
    if options.figure_width is not None:
        width = parse_length(options.figure_width, field="--figure-width")
        limits.length(width, "--figure-width", choices.WIDEST, choices.NARROWEST)
    if len(title) > choices.LONGEST_TITLE:
        raise InputError(f"--title is above the limit of {choices.LONGEST_TITLE} characters")
    if options.title is not None and not title:
        raise InputError("--title is empty")
    if options.log is not None and options.log < 1:
        raise InputError(f"--log {options.log} is no log's number; they count from 1")
    return Figure(options.picture, options.log, title, width)


def remark_idle_options(options: Namespace, result: Result | None) -> None:
    """Say which options have no effect on any export. Many trees have no one `result`."""
    figure, kinds = figure_of(options), {kind_of(path) for path in options.export}
    drawn = bool(kinds & {"png", "svg", "pdf"})
    no_picture = "" if drawn else "no .png, .svg or .pdf is exported"
    no_figure = no_picture or (
        "" if isinstance(result, Plan) else "the result is not the plan of a stem"
    )
    one_log = figure.picture in choices.OF_ONE_LOG
    of_logs = f"--picture is not one of {', '.join(choices.OF_ONE_LOG)}"
    paged = "pdf" in kinds and not figure.replaces_cut_sheet and not isinstance(result, Cutting)
    for flag, given, why in [
        ("--picture", figure.picture, no_figure),
        ("--log", figure.log, no_figure or ("" if one_log else of_logs)),
        ("--title", figure.title, no_figure),
        ("--figure-width", figure.width, no_figure),
        ("--hatching", options.hatching, no_picture),
        ("--paper", options.paper, "" if paged else "no PDF of pages is exported"),
    ]:
        if given and why:
            remark("unused", f"{flag} has no effect, since {why}")
