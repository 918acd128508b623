"""The sawing methods. Each is a file that describes its patterns, and an entry in this list."""

from lumberviz.model.methods.around import AROUND
from lumberviz.model.methods.cant import CANT
from lumberviz.model.methods.free import FREE
from lumberviz.model.methods.live import LIVE
from lumberviz.model.methods.method import Method
from lumberviz.model.methods.quarter import QUARTER

METHODS = {method.name: method for method in (FREE, LIVE, CANT, AROUND, QUARTER)}


def without_shoulders(method: Method) -> Method:
    """The method whose patterns are those of this one that have no shoulder, or else this one."""
    return next((own for own in METHODS.values() if own.layouts == method.plain), method)
