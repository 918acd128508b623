"""The rings and grain on solid pieces, made when they are first seen and then kept."""

from functools import cached_property

import numpy as np

from lumberviz.figures.grain import Grain, latewood, rings_at
from lumberviz.model.plan import Log
from lumberviz.model.stem import Floats, Stem


class Texture:
    """Each piece lies in one of `blocks` and has one of `skins`. Lengths are times `squeeze`."""

    def __init__(self, stem: Stem, log: Log, blocks: Floats, skins: Floats, squeeze: float) -> None:
        self._stem, self._log, self._blocks, self._skins = stem, log, blocks, skins
        self._scale = np.array([1, 1, squeeze])
        self._bands: dict[float, Floats] = {}
        self._ends: dict[tuple[int, int, bool], list[Floats]] = {}
        self._plain: dict[float, Floats] = {}
        self._plain_ends: dict[tuple[int, int], list[Floats]] = {}
        self._sides: dict[tuple[int, int], list[Floats]] = {}

    @cached_property
    def _grain(self) -> Grain:
        return Grain(self._stem, self._log)

    def end(self, piece: int, end: int, coarse: bool) -> list[Floats]:
        """The dark wood of the rings on a piece's butt, 0, or top, 1."""
        if (piece, end, coarse) not in self._ends:
            block = self._blocks[piece]
            z = float(block[2, end])
            if z not in self._bands:
                rings = rings_at(self._stem, self._log, z)
                self._bands[z] = rings.bands(1 if self._log.flitches else 3)
            bands = self._bands[z][::2, :, ::2] if coarse else self._bands[z]
            self._ends[piece, end, coarse] = [
                np.column_stack([band, np.full(len(band), z)]) * self._scale
                for band in latewood(bands, block[:2].T.ravel().tolist())
            ]
        return self._ends[piece, end, coarse]

    def plain_end(self, piece: int, end: int) -> list[Floats]:
        """The rings on a piece's butt, 0, or top, 1, as plain lines."""
        if (piece, end) not in self._plain_ends:
            block = self._blocks[piece]
            z = float(block[2, end])
            if z not in self._plain:
                self._plain[z] = rings_at(self._stem, self._log, z).plain()[:, :, ::2]
            self._plain_ends[piece, end] = [
                np.insert(band[: len(band) // 2], 2, z, axis=1) * self._scale
                for band in latewood(self._plain[z], block[:2].T.ravel().tolist())
            ]
        return self._plain_ends[piece, end]

    def side(self, piece: int, side: int) -> list[Floats]:
        """The grain on the sawn face that follows one of a piece's four arcs."""
        if (piece, side) not in self._sides:
            skin = self._skins[piece] / self._scale
            after = (side + 1) * skin.shape[1] // 4
            lines = self._grain.lines(skin[:, after - 1], skin[:, after % skin.shape[1]])
            self._sides[piece, side] = [line * self._scale for line in lines]
        return self._sides[piece, side]
