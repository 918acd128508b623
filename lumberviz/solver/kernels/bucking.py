"""Logs along the stem: the paper's recursion ZF.

Log c leaves from the place numbered `origins[c]` and reaches `reaches[c]`.
"""

from __future__ import annotations

from lumberviz.solver.kernels.compiling import kernel
from lumberviz.solver.kernels.records import Floats, Ints, Records

#: A run's score is its gain in fifteen digits, less this for each log, so that ties go to fewer
#: logs. It outweighs the rounding of the gains.
TIE_PER_LOG = 4096


@kernel
def best_run(
    origins: Ints,
    reaches: Ints,
    gains: Floats,
    scale: float,
    tails: Ints,
    rests: Ints,
    scores: Ints,
    choices: Ints,
    path: Ints,
) -> int:
    """ZF from the top down. Leave the best run of logs in `path`, and return how many they are."""
    stop, skip = -2, -1
    last = len(origins)
    for place in range(len(tails) - 1, -1, -1):
        first = last
        while first and origins[first - 1] == place:
            first -= 1
        best, choice = tails[place], stop
        for log in range(first, last):
            score = round(gains[log] * scale) - TIE_PER_LOG + max(scores[reaches[log]], rests[log])
            if score > best:
                best, choice = score, log
        if place + 1 < len(tails) and scores[place + 1] > best:
            best, choice = scores[place + 1], skip
        scores[place], choices[place], last = best, choice, first
    place = count = 0
    while choices[place] != stop:
        if choices[place] == skip:
            place += 1
        else:
            path[count] = choices[place]
            place = reaches[choices[place]]
            count += 1
            if rests[path[count - 1]] > scores[place]:
                break
    return count


@kernel
def best_below(origins: Ints, reaches: Ints, gains: Floats, scale: float, scores: Ints) -> None:
    """ZF from the butt up: the best score of the logs below each place."""
    scores[:] = 0
    log = 0
    for place in range(len(scores)):
        scores[place] = max(scores[place], scores[max(place - 1, 0)])
        while log < len(origins) and origins[log] == place:
            score = scores[place] + round(gains[log] * scale)
            scores[reaches[log]] = max(scores[reaches[log]], score)
            log += 1


@kernel
def apply_steps(
    steps: Records, length: int, ratios: Floats, lengths: Ints, diameters: Floats, logs: Records
) -> None:
    """Pass on what sawn logs of one length, by rising diameter, show of the thinner candidates."""
    for index in range(len(logs)):
        log, ratio = logs[index], ratios[lengths[index]]
        if log.known or ratio > 1e300:
            continue
        low, high = 0, len(steps)
        while low < high:
            middle = (low + high) // 2
            if steps[middle].diameter < diameters[index]:
                low = middle + 1
            else:
                high = middle
        if low == len(steps):
            continue
        step = steps[low]
        if lengths[index] == length and step.least_diameter <= diameters[index]:
            log.gain, log.bound, log.known = step.gain, min(log.bound, step.bound), True
        else:
            log.gain = log.bound = min(log.bound, step.bound * ratio)
