"""The two ways in which work stops short."""

from __future__ import annotations


class InputError(ValueError):
    """Input that cannot be used, with as much of its place as is known.

    `index` counts the items of a table from 0. A reader, which knows where each
    item stood in its file, turns that into `row`. A `cause` that names a keyword advises in
    Python's terms, and `command_line` then says the same with options.
    """

    def __init__(
        self,
        cause: str,
        *,
        file: str | None = None,
        row: int | None = None,
        index: int | None = None,
        field: str | None = None,
        command_line: str | None = None,
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = file
        self.row = row
        self.index = index
        self.field = field
        self.command_line = command_line

    def __str__(self) -> str:
        place = [self.file] if self.file else []
        if self.row is not None:
            place.append(f"row {self.row}")
        elif self.index is not None:
            place.append(f"row {self.index + 1}")
        return f"{', '.join(place)}: {self.cause}" if place else self.cause

    def at(self, file: str | None = None, row: int | None = None) -> InputError:
        """Fill in what the error did not know of its place, and return it."""
        self.file = self.file or file
        self.row = row if self.row is None else self.row
        return self


class Cancelled(Exception):
    """The caller asked for the work to stop."""
