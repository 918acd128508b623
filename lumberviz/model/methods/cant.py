"""Side boards come off two faces, and the cant is turned and sawn through. It may be left out."""

from lumberviz.model.methods.live import EDGED
from lumberviz.model.methods.method import Method, Stage

SAWN_THROUGH = Stage(flat=True, ripped=True, cant=True)
CANT = Method("cant", "Cant", ((EDGED, SAWN_THROUGH, EDGED),))
