"""The `lumberviz` command. Nothing heavy is loaded until the options have been read."""

import errno
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from lumberviz.cli.options import COMMANDS, command_parser, window_parser
from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.remarks import listening


def main(arguments: Sequence[str] | None = None, *, console: bool = True) -> int:
    """Run a command, or open the window. Return the exit status.

    With no `console` to print on there are no commands, and the window speaks of a missing file.
    """
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    unheard = sys.stderr is None
    _prepare_streams()
    try:
        if console and arguments and arguments[0] in COMMANDS:
            options = command_parser(arguments[0]).parse_intermixed_args(_glued(arguments[1:]))
            own = arguments[0] in ("desktop", "mills", "order", "paper")
            home = import_module(f"lumberviz.cli.{arguments[0] if own else 'commands'}")
            with listening() as remarks:
                getattr(home, arguments[0])(options)
            sys.stdout.flush()
            for remark in remarks:
                print(f"lumberviz: {remark}", file=sys.stderr)
            return 0
        file = window_parser().parse_args(arguments).file
        if console and file is not None and not os.path.exists(file):
            raise InputError(
                f"there is no such file, and the commands are {', '.join(COMMANDS)}", file=file
            )
        from lumberviz.gui.launch import launch

        return launch(file)
    except InputError as error:
        advice = " with --species NAME" if error.field == "species" else ""
        # Errors advise in Python's terms. A command gives the same advice with options.
        error.cause = error.command_line or error.cause
        print(f"lumberviz: {error}{advice}", file=sys.stderr)
        if sys.platform == "win32" and unheard and not console:
            import ctypes

            ctypes.windll.user32.MessageBoxW(None, str(error), "lumberviz", 0)
        return 2
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
                raise
            cause = os.strerror(error.errno).lower()
            print(f"lumberviz: the output could not be written: {cause}", file=sys.stderr)
        # Nothing more can be printed. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1 if isinstance(error, BrokenPipeError) else 2
    finally:
        limits.speak_inches(False)


def _prepare_streams() -> None:
    """Let any text be printed, even by a program that was started with nowhere to print."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            nowhere = os.open(os.devnull, os.O_WRONLY)
            setattr(sys, name, os.fdopen(nowhere, "w", closefd=False))
        if hasattr(stream := getattr(sys, name), "reconfigure"):
            stream.reconfigure(errors="backslashreplace")


def _glued(arguments: list[str]) -> list[str]:
    """`--trim -5mm` as `--trim=-5mm`, so that it is refused as negative, not as an option."""
    glued: list[str] = []
    for word in arguments:
        if (
            glued
            and glued[-1].startswith("--")
            and word[:1] == "-"
            and word[1:2] in set("0123456789.")
        ):
            glued[-1] += f"={word}"
        else:
            glued.append(word)
    return glued
