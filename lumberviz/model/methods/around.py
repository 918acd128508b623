"""Boards come off all four faces in turn. Those of the second face may overhang the cant."""

from lumberviz.model.methods.cant import CANT, SAWN_THROUGH
from lumberviz.model.methods.live import EDGED
from lumberviz.model.methods.method import Method

_FOUR_FACES = (
    EDGED,
    SAWN_THROUGH._replace(shoulder="over"),
    SAWN_THROUGH._replace(shoulder="under"),
    EDGED._replace(shoulder="under"),
)
AROUND = Method("around", "Around (four faces)", (*CANT.layouts, _FOUR_FACES), quarter_turns=True)
