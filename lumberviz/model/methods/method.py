"""The terms in which a sawing method describes its patterns."""

from __future__ import annotations

from typing import Literal, NamedTuple


class Stage(NamedTuple):
    """A run of flitches of one sort, in the order in which the first cuts meet them.

    Their boards may stand `upright`, as thick as the flitch, or lie `flat`. With `ripped` they may
    be narrower than the flitch. A `cant` is one flitch at most, and is sawn through on the main
    saw. Where the log is turned a quarter, one stage is `over` that shoulder and the rest `under`.

    A mill's limits may narrow a stage: to at `most` so many flitches, to so many `layers` in what
    the main saw saws through, and to pieces that leave the main saw `thinnest` or thicker. It may
    do without `slabs`, or without `trims`: cuts that narrow a layer which is too thick for the
    edger and too thin to stand. It may be one flitch that comes only `once`. Its boards lie in
    `zones`, and its slabs in `slab_zones`, each named by the number of its first section. Each of
    its `bonuses` is a coordinate, a size, and what a board earns more if it is so large along that.
    It is earned from a given section on.
    """

    upright: bool = False
    flat: bool = False
    ripped: bool = False
    cant: bool = False
    shoulder: Literal["", "over", "under"] = ""
    most: int | None = None
    layers: int | None = None
    thinnest: float = 0.0
    slabs: bool = True
    trims: bool = True
    once: bool = False
    zones: tuple[int, ...] = (0,)
    slab_zones: tuple[int, ...] = (0,)
    bonuses: tuple[tuple[int, float, float, int], ...] = ()


Layout = tuple[Stage, ...]


class Method(NamedTuple):
    """A way to saw a log. Its patterns are those of any of its `layouts`; of equals, the first.

    With `quarter_turns` the faces are opened in turn where the pattern allows it. With
    `gangs_whole_log` a gang takes the round log in one pass, and otherwise only its cants.
    """

    name: str
    label: str
    layouts: tuple[Layout, ...]
    quarter_turns: bool = False
    gangs_whole_log: bool = False

    @property
    def resaws(self) -> bool:
        """Whether any flitch, and not just a cant, may be cut into narrower boards."""
        return any(stage.ripped and not stage.cant for own in self.layouts for stage in own)

    @property
    def shouldered(self) -> tuple[Layout, ...]:
        """Its layouts that have a shoulder."""
        return tuple(own for own in self.layouts if any(stage.shoulder for stage in own))

    @property
    def plain(self) -> tuple[Layout, ...]:
        """Its other layouts."""
        return tuple(own for own in self.layouts if own not in self.shouldered)
