"""A photo of a log's end."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from lumberviz.model import limits
from lumberviz.model.errors import InputError


@dataclass(frozen=True)
class Photo:
    """A JPEG that stands for `width` by `height` millimetres, with its middle at the origin.

    Until it is `measured`, that size is only a guess.
    """

    jpeg: bytes = field(repr=False)
    width: float
    height: float
    measured: bool = False

    def __post_init__(self) -> None:
        for name in ("width", "height"):
            size = limits.length(getattr(self, name), f"the photo's {name}", limits.PANEL, 1.0)
            object.__setattr__(self, name, size)
        if not isinstance(self.measured, bool):
            raise InputError("measured must be true or false")

    @property
    def corners(self) -> NDArray[np.float64]:
        """Anticlockwise from the lower left."""
        return np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (self.width / 2, self.height / 2)
