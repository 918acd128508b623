"""Caches for callers that have nowhere to keep one, such as scripts."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

from lumberviz.solver.stem.cache import Cache

SPARE_CACHES = 4

# A deque's ends are safe across threads with no lock, which a forked process might inherit shut.
_spare: deque[Cache] = deque(maxlen=SPARE_CACHES)


@contextmanager
def borrowed_cache() -> Iterator[Cache]:
    """The cache that was last given back, or a new one. Nobody else has it meanwhile.

    After an exception it is dropped, as Ctrl+C can leave it half written.
    """
    try:
        cache = _spare.pop()
    except IndexError:
        cache = Cache()
    yield cache
    _spare.append(cache)
