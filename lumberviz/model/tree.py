"""One tree of a file, or one row of a table of logs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.pins import Pins
from lumberviz.model.stem import Stem

_NAMES_SHOWN = 40


@dataclass(frozen=True)
class Tree:
    """One tree of a file. If it could not be read it has no `stem`, and `note` says why.

    `bark` is the file's own bark function: a thickness, and a percentage of the diameter.
    A row of a table of logs stands for `count` alike, each bought for `cost`.
    """

    name: str
    stem: Stem | None
    note: str = ""
    bark: tuple[float, float] | None = None
    pins: Pins = field(default_factory=Pins)
    count: int = 1
    cost: float | None = None

    def __post_init__(self) -> None:
        count = limits.number(self.count, "count")
        if not (count.is_integer() and 1 <= count <= limits.COUNT):
            raise InputError(
                f"count {count:g} is not a whole number from 1 to {limits.COUNT:,}", field="count"
            )
        object.__setattr__(self, "count", int(count))
        if self.cost is not None:
            object.__setattr__(self, "cost", limits.price(self.cost, "cost"))

    def sound_stem(self) -> Stem:
        """The stem, or the error that it was read with."""
        if self.stem is None:
            raise InputError(self.note)
        return self.stem


def find_tree(trees: Sequence[Tree], name: str | None, file: str) -> int:
    """Where the tree called `name` is. The only tree of a file needs no name."""
    names = [tree.name for tree in trees]
    if name is None and len(names) == 1:
        return 0
    if name in names:
        return names.index(name)
    if name == "1" and len(names) == 1 and not names[0].isdigit():
        return 0
    if twins := [known for known in names if known.rpartition("#")[0] == name]:
        problem = f"{len(twins)} trees are numbered {name}; choose "
        raise InputError(
            problem + " or ".join(f"tree={twin!r}" for twin in twins),
            file=file,
            command_line=problem + " or ".join(f"--tree '{twin}'" for twin in twins),
        )
    shown = names if len(names) <= _NAMES_SHOWN else [*names[: _NAMES_SHOWN - 1], "…", names[-1]]
    problem = f"there are {len(names)} trees" if name is None else f'there is no tree "{name}"'
    raise InputError(
        f"{problem}; choose one, as in tree={names[0]!r}: {', '.join(shown)}",
        file=file,
        command_line=f"{problem}; choose with --tree: {', '.join(shown)}, or all",
    )
