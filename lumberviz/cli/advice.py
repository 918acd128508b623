"""Errors advise in Python's terms. A command gives the same advice with options."""

from collections.abc import Iterator
from contextlib import contextmanager

from lumberviz.model.errors import InputError


@contextmanager
def advising_options() -> Iterator[None]:
    """Reword the errors that pass."""
    try:
        yield
    except InputError as error:
        error.cause = error.command_line or error.cause
        raise
