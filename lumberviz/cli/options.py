"""The commands' options. Those for sawing rules are made from the rules' own declarations."""

from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from dataclasses import replace
from typing import Any, NoReturn

from lumberviz import __version__
from lumberviz.cli.end_options import add_end_options
from lumberviz.cli.picture_options import add_picture_options
from lumberviz.model.errors import InputError
from lumberviz.model.mills import contradictions, on_mill
from lumberviz.model.remarks import remark
from lumberviz.model.rules import MILL_RULES, RULES, Rules
from lumberviz.model.units import DENOMINATORS, Units

COMMANDS = {
    "solve": "buck and saw a whole stem, or a saved project",
    "log": "saw one log, with no cross-cut",
    "book": "find the best pattern for each of a range of diameters",
    "order": "fill an order from a deck of logs",
    "mills": "list the mills, or save, rename, delete or export one",
    "plate": "cut a rectangular plate",
    "shape": "cut any simple polygon with parallel guillotine cuts",
    "paper": "print the paper's Tables 2 and 4 beside the values computed now",
    "desktop": "add lumberviz to the menu of programs, and open .lumber files with it",
}
_LENGTHS = "A length L is a number with a unit: 2.2mm, 4.8m, 1/8in or 16ft. A bare number is mm."
_METAVARS = {"size": "L", "percent": "PERCENT", "money": "PRICE", "count": "N", "choice": "M"}


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")


def window_parser() -> ArgumentParser:
    """The parser for `lumberviz [FILE]`, whose help lists the commands."""
    listed = "\n".join(f"  {name:<9}{purpose}" for name, purpose in COMMANDS.items())
    parser = _Parser(
        prog="lumberviz",
        usage="lumberviz [FILE]\n       lumberviz COMMAND ...",
        description="Turn a tree into the most valuable lumber. With no command, open the window.",
        epilog=f"commands:\n{listed}\n\nSee lumberviz COMMAND --help for a command's options.",
        formatter_class=RawDescriptionHelpFormatter,
    )
    parser.add_argument("file", nargs="?", metavar="FILE", help="a project, stem or price list")
    parser.add_argument("--version", action="version", version=f"lumberviz {__version__}")
    return parser


def command_parser(command: str) -> ArgumentParser:
    """The parser for one command."""
    parser = _Parser(
        prog=f"lumberviz {command}", description=f"{COMMANDS[command]}.".capitalize(),
        epilog=_LENGTHS, allow_abbrev=False,
    )  # fmt: skip
    add = parser.add_argument
    if command == "desktop":
        parser.epilog = "The entry is for your account only, and starts this installation."
        add("--remove", action="store_true", help="take the entry away again")
        return parser
    add("--json", action="store_true", help="print only JSON on standard output")
    if command == "paper":
        add("--export", action="append", default=[], metavar="FILE",
            help="write the tables as .png, .svg or .pdf; repeatable")  # fmt: skip
        add_picture_options(parser, command)
        return parser
    if command == "mills":
        _add_mill_keeping(parser)
        _add_rules(parser, command)
        return parser
    if command in ("solve", "order"):
        first, second = ("STEM", "a price list") if command == "solve" else ("LOGS", "the order")
        add("stem", metavar=first, help="a table of stems or logs, a harvester file, or a project")
        add("products", metavar="PRODUCTS", nargs="?", help=f"{second}; a project has its own")
        add("--taper", metavar="T", help="mm of diameter gained in each m by logs with no butt")
    elif command in ("log", "book"):
        add("products", metavar="PRODUCTS", help="a price list")
        add(
            "--length",
            metavar="L",
            required=command == "log",
            help="the log's length, with its trim",
        )
    else:
        add("pieces", metavar="PIECES", help="a table of name, length, width and value")
        add("--kerf", metavar="L", default="0", help="what every cut removes")
        add("--no-rotate", action="store_true", help="keep every piece's length along x")
    if command == "solve":
        add("--tree", metavar="ID", help="which tree of a file of many, or all")
    elif command == "order":
        add("--goal", choices=["value", "wood"], type=str.lower,
            help="value (the default) earns most from the whole deck; wood saws the least of it, "
            "or the cheapest logs")  # fmt: skip
        add("--patterns", metavar="N", help="saw to at most N different patterns; none for any")
    elif command == "log":
        add("--diameter", metavar="L", help="the diameter of its small end")
        add("--butt", metavar="L", help="the diameter of its other end, if it tapers")
    elif command == "book":
        add("--from", dest="first", metavar="L", help="the smallest diameter")
        add("--to", dest="last", metavar="L", help="the largest diameter")
        add("--by", metavar="L", help="the step between diameters")
        add("--taper", metavar="T", help="mm of diameter gained in each m; without it, cylinders")
        add("--classes", metavar="N", type=int, help="sort into N bins, with one pattern for each")
        add("--logs", metavar="FILE", help="a table of logs to sort, in place of the range")
    elif command == "plate":
        add("--size", metavar="LENGTHxWIDTH", required=True, help="such as 2440x1220 or 8ftx4ft")
        add(
            "--method", metavar="M", default="parallel", help="parallel (the default) or guillotine"
        )
    elif command == "shape":
        add("outline", metavar="OUTLINE", help="a table of x and y, with a row for each corner")
    if command in ("solve", "log", "order"):
        add_end_options(parser, command)
    _add_files(parser, command)
    add_picture_options(parser, command)
    if command in ("solve", "log", "book", "order"):
        add("--species", metavar="NAME", help="the stem's species, whatever its file says")
        add("--log-cost", metavar="PRICE", help="what logs cost, to show the margin")
        add(
            "--log-cost-per",
            metavar="UNIT",
            type=str.lower,
            help="piece (the default), m3, or an MBF by doyle, scribner or international",
        )
    if command in ("solve", "book"):
        when = "with --tree all, " * (command == "solve")
        add("--limit-costs", action="store_true",
            help=f"{when}say what each of the mill's limits costs, by solving again without it",
        )  # fmt: skip
    if command in ("solve", "log", "book"):
        saved = ", or the name of one in the project" * (command == "solve")
        add("--pattern", metavar="TEXT",
            help=f'saw to your own pattern, such as "25, 150(3*50), 25"{saved}')  # fmt: skip
    if command == "order":
        from lumberviz.cli.bills import add_bill_options

        add_bill_options(parser)
    if command not in ("plate", "shape"):
        _add_rules(parser, command)
    return parser


def _add_files(parser: ArgumentParser, command: str) -> None:
    kinds = f".png, .svg, .pdf, {'.gif, .dxf, ' * (command != 'order')}.csv, .xlsx or .json"
    add = parser.add_argument_group("Files and units").add_argument
    add("--column", action="append", default=[], metavar="FIELD=HEADER:UNIT",
        help="which column is which, such as height=hi:m; may be repeated")  # fmt: skip
    add("--export", action="append", default=[], metavar="FILE",
        help=f"write {kinds}; repeatable")  # fmt: skip
    add("--save", metavar="FILE.lumber", help="write the inputs and settings as a project")
    add("--units", choices=["metric", "imperial"], help="how sizes are shown")
    add("--currency", metavar="SIGN", help="the sign shown with amounts")
    add("--fraction", type=int, choices=DENOMINATORS, help="show inches to this part of one")
    add("--paper", choices=["a4", "letter"], type=str.lower, help="the paper of a PDF")
    add("--hatching", action="store_true", help="draw in black and white")


def _add_mill_keeping(parser: ArgumentParser) -> None:
    parser.add_argument("--units", choices=["metric", "imperial"], help="how sizes are shown")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--save", metavar="NAME", help="save the mill that the options below describe")
    add("--export", metavar="FILE.mill", help="write that mill as a file to pass on")
    add("--rename", nargs=2, metavar=("OLD", "NEW"), help="rename a mill of your own")
    add("--delete", metavar="NAME", help="delete a mill of your own")


def _add_rules(parser: ArgumentParser, command: str) -> None:
    rules = {name: RULES[name] for name in (MILL_RULES if command == "mills" else RULES)}
    names = dict.fromkeys(rule.group for rule in rules.values())
    groups = {name: parser.add_argument_group(name) for name in names}
    groups["Mill"].add_argument(
        "--mill", metavar="NAME",
        help="A saved or built-in mill, or a file of one. Other options override it. "
        "lumberviz mills lists them.",
    )  # fmt: skip
    for name, rule in rules.items():
        add, flag = groups[rule.group].add_argument, _flag(name)
        choices = f" One of {', '.join(rule.choices)}." if rule.choices else ""
        # To argparse, a per cent sign starts a format.
        about = (rule.help + choices).replace("%", "%%")
        if rule.kind != "switch":
            add(flag, metavar=_METAVARS[rule.kind], help=about)
        elif name != "single_log" or command in ("solve", "order"):
            add(flag, action="store_const", const=True, help=about)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def rules_of(options: Namespace, rules: Rules) -> Rules:
    """`rules`, with the mill and then the rules that the options give."""
    if options.mill is not None:
        from lumberviz.files.mills import find_mill

        rules = on_mill(rules, find_mill(options.mill))
    for name, rule in RULES.items():
        given = getattr(options, name, None)
        if given is not None:
            try:
                value: Any = given if given is True else rule.parse(name, given)
            except InputError as error:
                raise error.at(_flag(name)) from None
            rules = replace(rules, **{name: value})
    for text in contradictions(rules):
        remark("doubt", text)
    return rules


def units_of(options: Namespace, units: Units) -> Units:
    """`units`, with what the options say of them."""
    return Units(
        units.imperial if options.units is None else options.units == "imperial",
        units.currency if options.currency is None else options.currency,
        options.fraction or units.denominator,
    )
