"""The chain of links along a line that gains most, where each link may start only within a span."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from lumberviz.model.stem import Floats

#: The number of the foot that a chain starts on, and the start and the column of each link.
Chain = tuple[int, list[tuple[float, int]]]
_TIE, _BINS = 1e-12, 4096


def best_chain(links: Floats, feet: Floats, gap: float) -> Chain:
    """The best chain, with each link as low as it goes, and a `gap` above the one before.

    A column of `links` has a size, a gain, and a first and a last start. One of `feet` has a height
    from which a chain may start, and what it has gained by then.
    """
    order = np.lexsort((-links[1], links[0]))
    foot, chain = _search(links[:, order].tobytes(), feet.tobytes(), gap)
    return foot, [(start, int(order[column])) for start, column in chain]


# The two sides of a round log are alike.
@lru_cache(maxsize=32)
def _search(link_bytes: bytes, foot_bytes: bytes, gap: float) -> Chain:
    """A chain is built on only if it gains more than all that end lower, and may yet win."""
    sizes, gains, firsts, lasts = np.frombuffer(link_bytes).reshape(4, -1)
    feet, lengths = np.frombuffer(foot_bytes).reshape(2, -1), sizes + gap
    rate, top = (gains / sizes).max(), (lasts + sizes).max()
    bottom, shortest = firsts.min(), lengths[0]
    heights = np.linspace(bottom, top + gap, _BINS)
    scale = (_BINS - 1) / (top + gap - bottom)
    # A column has a chain's end and gain, the chain under its top link, and that link or its foot.
    waiting = _front(np.vstack([feet, np.full_like(feet[0], -1), np.arange(feet.shape[1])]))
    done, count, reached = [], 0, -1.0
    while waiting.size:
        # No chain that is still to be found ends as low as these.
        ready = max(int(np.searchsorted(waiting[0], max(waiting[0, 0], bottom) + shortest)), 1)
        most = waiting[1, -1]
        done.append(batch := waiting[:, :ready])
        waiting, reached, count = waiting[:, ready:], batch[1, -1], count + ready
        hopes = batch[1] + rate * (top - np.maximum(batch[0], bottom))
        if not (hopeful := np.flatnonzero(hopes >= most * (1 - 1e-9))).size:
            continue
        ends, gained = batch[:2, hopeful]
        # A link that starts above the next chain's end is better laid on that chain.
        usable = (lasts >= ends[0]) & (firsts < (waiting[0, 0] if waiting.size else np.inf))
        sure = np.where((firsts <= max(ends[0], bottom)) & (lasts >= ends[-1]), gains, 0.0)
        usable[1:] &= gains[1:] > np.maximum.accumulate(sure)[:-1]
        own = np.flatnonzero(usable)
        higher = np.maximum(ends[:, None], firsts[own]) + lengths[own]
        dearer = gained[:, None] + gains[own]
        # Sorting is dear, so those that a known chain beats are sifted out first.
        to_beat = np.append(reached, waiting[1])[np.searchsorted(waiting[0], heights)]
        bins = np.minimum(((higher - bottom) * scale).astype(np.intp), _BINS - 1)
        kept = np.flatnonzero((dearer > to_beat.take(bins)) & (ends[:, None] <= lasts[own]))
        if len(kept) > _BINS:
            kept = kept[_unbeaten(higher.take(kept), dearer.take(kept), bins.take(kept))]
        under, link = np.divmod(kept, max(len(own), 1))
        new = higher.take(kept), dearer.take(kept), count - ready + hopeful[under], own[link]
        waiting = _front(np.concatenate([waiting, np.array(new)], axis=1), reached)
    chains = np.concatenate(done, axis=1)
    chain: list[tuple[float, int]] = []
    below, column = map(int, chains[2:, -1])
    while below >= 0:
        chain.insert(0, (float(max(chains[0, below], firsts[column])), column))
        below, column = map(int, chains[2:, below])
    return column, chain


def _unbeaten(ends: Floats, gains: Floats, bins: NDArray[np.intp]) -> NDArray[np.intp]:
    """Which chains beat all in lower bins, and the one that ends lowest in their own.

    Where prices go by width, hundreds of chains end at each height and gain alike.
    """
    best, lowest = np.full(_BINS + 1, -np.inf), np.full(_BINS, np.inf)
    np.maximum.at(best, bins + 1, gains)
    kept = np.flatnonzero(gains > np.maximum.accumulate(best).take(bins))
    ends, gains, bins = ends.take(kept), gains.take(kept), bins.take(kept)
    np.minimum.at(lowest, bins, ends)
    low, first = np.flatnonzero(ends == lowest.take(bins)), np.full(_BINS, len(ends))
    np.minimum.at(first, bins.take(low), low)
    rival = first.take(bins)
    return kept[(gains > gains.take(rival) * (1 + _TIE)) | (rival == np.arange(len(ends)))]


def _front(chains: Floats, reached: float = -1.0) -> Floats:
    """From the lowest up, the chains that gain more than `reached` and than all that end lower."""
    order = np.argsort(chains[0], kind="stable")
    gains = chains[1, order]
    kept = order[gains > np.maximum.accumulate(np.append(reached, gains))[:-1] * (1 + _TIE)]
    return chains[:, kept[np.diff(chains[0, kept], append=np.inf) > 0]]
