"""The sides and ends of the pieces of an exploded log, lit from above."""

from collections import defaultdict
from itertools import accumulate, groupby, pairwise

import numpy as np

from lumberviz.figures import timber
from lumberviz.figures.camera import Camera
from lumberviz.figures.scene.shapes import Box, Scene
from lumberviz.figures.scene.style import DARK_TEXT, Look, Palette, Style, mixed
from lumberviz.figures.sections import ARC
from lumberviz.figures.solids import Solids
from lumberviz.model.plan import Board
from lumberviz.model.stem import Floats

_LIGHT = np.array([-0.15, 0.85, 0.5])
_TONES = 22
# In points. Strips of bark overlap, as an edge to hide their seams takes twice as long to draw.
_OVERLAP = 0.3
_AROUND = 4 * ARC
_CHANCE = np.random.default_rng(0).random((3, 5, _AROUND))


def colours(style: Style) -> tuple[str, str, str]:
    """Those of wood, of bark, and of the bark of what is not sawn."""
    wood, bark = ("#e4e4e4", "#999999") if style.colourless else (timber.WOOD, "#ab7c54")
    bark = mixed(bark, timber.BARK, 0.45) if style.grained else bark
    return wood, bark, mixed(bark, "#c9c9c9", 0.55)


class Painter:
    """Draws pieces one at a time. While they are `moving`, their sides have no lines."""

    def __init__(
        self, scene: Scene, solids: Solids, camera: Camera, palette: Palette, moving: bool
    ) -> None:
        self._scene, self._solids, self._camera = scene, solids, camera
        self._palette, self._moving, self._grained = palette, moving, scene.style.grained
        self._wood, self._bark, self._unsawn = colours(scene.style)
        self._shadow = "#000000" if scene.style.colourless else timber.SHADOW
        self._strips = _strips(solids, camera, 2 if moving else 1)
        along = camera.skins[:, -1] - camera.skins[:, 0]
        across = along[..., ::-1] * (-1, 1) / (np.linalg.norm(along, axis=-1)[..., None] + 1e-9)
        self._across = _OVERLAP * across

    def paint(self, index: int) -> None:
        """One piece, over all that are drawn already."""
        scene, thing, end = self._scene, self._solids.things[index], int(self._camera.ends[index])
        look, edge = Look(self._wood, DARK_TEXT), mixed(self._wood, self._shadow, 0.55)
        if isinstance(thing, Board):
            look = self._palette(thing.product)
            edge = mixed(look.fill, self._shadow, 0.45 if self._grained else 0.75)
        covered = self._sides(index, look, edge)
        if end >= 0:
            face = self._camera.skins[index, -end]
            covered.append(face)
            self._end(index, end, look, edge)
            if thing:
                scene.spots.append((Box(*face.min(axis=0), *face.max(axis=0)), thing))
        scene.outline(covered, thing)
        shift = self._camera.shifts[index]
        for board, points in self._solids.prints.get((index, end), ()):
            shape = self._camera.page(points + shift)
            timber.draw_ends(scene, [shape], self._palette(board.product), 0.3)
            scene.outline([shape], board)

    def _sides(self, index: int, look: Look, edge: str) -> list[Floats]:
        """A sawn face that is seen lies in front of all the rest of its piece, so bark is first."""
        scene, thing, strips = self._scene, self._solids.things[index], self._strips[index]
        rind = self._unsawn if self._solids.prints and thing is None else self._bark
        wood = timber.stained(look, 0.06) if self._grained else look.fill
        faces = sorted(_faces(self._camera.skins[index], strips, self._across[index]).items())
        detailed, shadow = self._grained and not self._moving, self._shadow
        for (sawn, tone), parts in faces:
            if not sawn:
                scene.shapes(parts, mixed(rind, shadow, tone / _TONES * 0.85))
        if detailed:
            scene.lines(_fissures(self._camera.skins[index], strips), timber.FISSURE + "70", 0.6)
        for (sawn, tone), parts in faces:
            if sawn:
                fill = mixed(wood, "#6b3508" if self._grained else shadow, tone / _TONES * 0.45)
                scene.shapes(parts, fill, None if self._moving or detailed else edge, 0.45)
        if detailed:
            seen = [side for side in range(4) if strips[side * ARC + ARC - 1][3]]
            lines = [line for side in seen for line in self._solids.texture.side(index, side)]
            scene.lines(self._page(lines, index), timber.RING, 0.5)
            rims = [part for (sawn, _), parts in faces if sawn for part in parts]
            scene.shapes(rims, None, edge, 0.8 if thing else 0.45)
        return [part for _, parts in faces for part in parts]

    def _end(self, index: int, end: int, look: Look, edge: str) -> None:
        scene, solids, face = self._scene, self._solids, self._camera.skins[index, -end]
        board = isinstance(solids.things[index], Board)
        if self._grained:
            rings = (
                solids.texture.end(index, end, self._moving) if board or not self._moving else []
            )
            fill, weight = timber.stained(look, 0.3), 1.6 if board else 0.5
            scene.shapes([face], fill, edge if self._moving else None, weight)
            scene.shapes(self._page(rings, index), timber.RING)
            if not self._moving:
                scene.shapes([face], None, edge, weight)
                scene.lines([] if board else list(face.reshape(4, ARC, 2)), timber.FISSURE, 1.3)
            return
        fill = mixed(look.fill, "#ffffff", 0.15)
        scene.shapes([face], fill, edge, 0.6, hatch=look.hatch)
        if not (scene.style.hatching or self._moving):
            rings = solids.texture.plain_end(index, end)
            scene.lines(self._page(rings, index), mixed(fill, self._shadow, 0.25), 0.4)

    def _page(self, parts: list[Floats], index: int) -> list[Floats]:
        if not parts:
            return []
        points = self._camera.page(np.concatenate(parts) + self._camera.shifts[index])
        stops = list(accumulate(map(len, parts)))
        return [points[start:stop] for start, stop in pairwise([0, *stops])]


def _fissures(skin: Floats, strips: list[list[int]]) -> list[Floats]:
    """Short cracks along the bark that is seen."""
    lines = []
    for place, (sawn, _, first, last) in enumerate(strips):
        if last and not sawn:
            for along, across, slant in _CHANCE[:, :, place].T.tolist():
                start = int(along * (len(skin) - 1))
                if first <= start < last:
                    one, other = (skin[start : min(start + 2, last) + 1, place + i] for i in (0, 1))
                    shares = np.linspace(across, (across + slant) / 2, len(one))[:, None]
                    lines.append(one + (other - one) * shares)
    return lines


def _strips(solids: Solids, camera: Camera, step: int) -> list[list[list[int]]]:
    """For each piece's strips from butt to top: if sawn, the tone, and the stations seen.

    Bark has only every `step`th tone.
    """
    here, beside = camera.skins, np.roll(camera.skins, -1, axis=2)
    one, other = beside[:, 1:] - here[:, :-1], here[:, 1:] - beside[:, :-1]
    seen = one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0] < -1e-4
    first, last = seen.argmax(axis=1), seen.shape[1] - seen[:, ::-1].argmax(axis=1)
    round_about = solids.skins.sum(axis=1)
    along = np.roll(round_about, -1, axis=1) - round_about
    light = camera.axes.T @ _LIGHT
    lit = (along[..., 1] * light[0] - along[..., 0] * light[1]) / (
        np.hypot(along[..., 0], along[..., 1]) + 1e-9
    )
    tone = np.rint(np.arccos(np.clip(lit / max(np.hypot(*light[:2]), 0.6), -1, 1)) / np.pi * _TONES)
    sawn = np.broadcast_to(np.arange(_AROUND) % ARC == ARC - 1, tone.shape)
    tone = np.where(sawn, tone, np.rint(tone / step) * step)
    strips: list[list[list[int]]]
    strips = np.stack([sawn, tone, first, last * seen.any(axis=1)], axis=-1).astype(int).tolist()
    return strips


def _faces(
    skin: Floats, strips: list[list[int]], across: Floats
) -> dict[tuple[int, int], list[Floats]]:
    """The polygons of a piece's sides, by whether they are sawn and by tone."""
    faces, start = defaultdict(list), 0
    for (sawn, tone, first, last), alike in groupby(strips):
        stop = start + len(list(alike))
        if last:
            after, lap = stop % _AROUND, 1 - sawn
            rim = [
                skin[first, start + 1 : stop],
                skin[first : last + 1, after] + lap * across[after],
                skin[last, start + 1 : stop][::-1],
                skin[first : last + 1, start][::-1] - lap * across[start],
            ]
            faces[sawn, tone].append(np.concatenate(rim))
        start = stop
    return faces
