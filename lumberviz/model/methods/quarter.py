"""The log is split, with or without flitches from its middle. Each side is turned and sawn through.

The middle flitches, and the layers of each side that lie level with the pith, have upright rings.
"""

from lumberviz.model.methods.cant import SAWN_THROUGH
from lumberviz.model.methods.live import EDGED, LIVE
from lumberviz.model.methods.method import Method

QUARTER = Method("quarter", "Quarter", (*LIVE.layouts, (SAWN_THROUGH, EDGED, SAWN_THROUGH)))
