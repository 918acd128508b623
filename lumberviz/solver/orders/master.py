"""How many logs to cut in each known way: the linear and the integer programme, for HiGHS."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import highspy
import numpy as np

from lumberviz.model.orders.order_plan import Settings
from lumberviz.solver.kernels.records import Floats
from lumberviz.solver.orders.columns import Duals, Pool

#: How many logs are cut to each column, by its number.
Choice = Counter[int]
# A missing piece weighs as much as this many of the dearest logs.
_PENALTY = 1000.0


class Aim(NamedTuple):
    """To miss no more than `missing` pieces, and then to earn most, or else to use least.

    No more logs are used than `counts` of each kind, and their outlay is within `budget`.
    """

    earn: bool
    counts: Floats
    missing: int = 0
    budget: float = math.inf


class Relaxed(NamedTuple):
    """The best shares of logs for the columns. A further log of each kind would earn `rents`."""

    objective: float
    shares: Floats
    duals: Duals
    rents: Floats
    short: float

    def towards(self, other: Relaxed, share: float) -> Relaxed:
        """Another answer, with duals, rents and objective that share of the way from these."""
        return other._replace(
            objective=self.objective + share * (other.objective - self.objective),
            duals=self.duals.towards(other.duals, share),
            rents=self.rents + share * (other.rents - self.rents),
        )


class Programme:
    """A HiGHS model that maximises, whose rows and columns are added one by one."""

    def __init__(self) -> None:
        self.highs: Any = highspy.Highs()
        self.highs.silent()
        self.highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        self.rows = self.columns = 0

    def row(self, low: float, high: float, entries: Mapping[int, float] | None = None) -> int:
        """Add a row, and give its number."""
        entries = entries or {}
        self.highs.addRow(low, high, len(entries), list(entries), list(entries.values()))
        self.rows += 1
        return self.rows - 1

    def column(self, gain: float, high: float, entries: Mapping[int, float]) -> int:
        """Add a variable from 0 to `high`, and give its number."""
        self.highs.addCol(gain, 0, high, len(entries), list(entries), list(entries.values()))
        self.columns += 1
        return self.columns - 1

    def whole(
        self, columns: Sequence[int], nodes: int, start: Mapping[int, float]
    ) -> Floats | None:
        """The best values found in so many nodes, with these variables whole."""
        highs, count = self.highs, len(columns)
        highs.changeColsIntegrality(count, list(columns), [highspy.HighsVarType.kInteger] * count)
        for option, value in {
            "mip_max_nodes": nodes,
            "mip_rel_gap": 0.0,
            "mip_abs_gap": 1e-7,
            "mip_allow_restart": False,
            "mip_pscost_minreliable": 0,
            "mip_heuristic_run_rins": False,
            "mip_heuristic_run_rens": False,
            "mip_heuristic_run_root_reduced_cost": False,
            "mip_heuristic_run_feasibility_jump": False,
            "mip_allow_cut_separation_at_nodes": False,
        }.items():
            highs.setOptionValue(option, value)
        if start:
            highs.setSolution(count, list(columns), [start.get(column, 0.0) for column in columns])
        highs.run()
        found = highs.getSolution()
        return np.array(found.col_value) if found.value_valid else None


class Master(Programme):
    """An aim, over `only` some of a pool's columns or else all that it comes to hold.

    Money and wood are counted in `unit`s, so that HiGHS sees numbers near one.
    """

    def __init__(
        self, pool: Pool, aim: Aim, unit: float, only: Iterable[int] | None = None
    ) -> None:
        super().__init__()
        deck = pool.deck
        self.pool, self.aim, self.unit, self._grows = pool, aim, unit, only is None
        self.variables: dict[int, int] = {}
        for count in aim.counts.tolist():
            self.row(-math.inf, count)
        self._outlays = deck.outlays / (deck.outlays.max() or 1.0)
        self._budget = self.row(-math.inf, aim.budget / (deck.outlays.max() or 1.0))
        missing = self.row(-math.inf, aim.missing)
        self._short = self.column(-_PENALTY, math.inf, {missing: -1})
        self._wanted: dict[int, int] = {}
        for at in np.flatnonzero(deck.needed).tolist():
            self._wanted[at] = self.row(deck.needed[at], math.inf)
            self.column(0.0, deck.needed[at], {self._wanted[at]: 1, missing: 1})
        limited = np.flatnonzero(np.isfinite(deck.most)).tolist() if aim.earn else []
        self._most = {at: self.row(-math.inf, deck.most[at] - deck.given[at]) for at in limited}
        self._surplus: dict[tuple[int, float], int | None] = {}
        for at, value in deck.pieces:
            self._surplus_row(at, value)
        for number in only or ():
            self._take(number)

    def _surplus_row(self, at: int, value: float) -> int | None:
        """Pieces past the most give back their value: of random widths, only those made."""
        if at in self._most and (at, value) not in self._surplus:
            deck, entries, row = self.pool.deck, {self._most[at]: -1.0}, None
            if deck.products[at].kind != "board":
                entries[row := self.row(-math.inf, deck.pieces[at, value])] = 1.0
            self.column(-value / self.unit, math.inf, entries)
            self._surplus[at, value] = row
        return self._surplus.get((at, value))

    def _take(self, number: int) -> None:
        kind, cutting, value = self.pool.columns[number]
        entries: dict[int, float] = Counter({kind: 1})  # type: ignore[assignment]
        if self.aim.budget < math.inf:
            entries[self._budget] = self._outlays[kind]
        for (at, each), count in cutting.pieces.items():
            for row in (self._wanted.get(at), self._most.get(at)):
                if row is not None:
                    entries[row] += count
            if (row := self._surplus_row(at, each)) is not None:
                entries[row] -= count
        gain = value if self.aim.earn else -self.pool.deck.outlays[kind]
        self.variables[number] = self.column(gain / self.unit, math.inf, entries)

    def between(self, number: int, least: float, most: float = math.inf) -> None:
        """Hold the logs that are cut to a column between two counts."""
        self._catch_up()
        self.highs.changeColBounds(self.variables[number], least, most)

    def _catch_up(self) -> None:
        if self._grows:
            for number in range(len(self.variables), len(self.pool.columns)):
                self._take(number)
        self.pool.check()

    def allow(self, patterns: set[Settings]) -> None:
        """Cut no log to any other pattern."""
        self._catch_up()
        columns, count = self.pool.columns, len(self.variables)
        most = [math.inf if columns[n].cutting.patterns <= patterns else 0 for n in self.variables]
        self.highs.changeColsBounds(count, list(self.variables.values()), [0.0] * count, most)

    def relaxed(self) -> Relaxed:
        """The linear programme's answer."""
        self._catch_up()
        self.highs.run()
        found, deck = self.highs.getSolution(), self.pool.deck
        values, duals = np.array(found.col_value), np.array(found.row_dual) * self.unit
        plus, less = np.zeros((2, len(deck.products)))
        plus[list(self._wanted)] = np.maximum(-duals[list(self._wanted.values())], 0)
        less[list(self._most)] = np.maximum(duals[list(self._most.values())], 0)
        rents = duals[: len(deck.kinds)] + duals[self._budget] * self._outlays
        shares = np.zeros(len(self.pool.columns))
        shares[list(self.variables)] = values[list(self.variables.values())]
        return Relaxed(
            self.highs.getObjectiveValue() * self.unit,
            shares,
            Duals(plus, less if self.aim.earn else None),
            rents if self.aim.earn else rents + deck.outlays,
            float(values[self._short]),
        )

    def penalty(self, relaxed: Relaxed) -> float:
        """The part of an objective that is for missing pieces."""
        return -_PENALTY * self.unit * relaxed.short

    def size(self, relaxed: Relaxed) -> float:
        """What a gap is measured against: the objective without its penalty, and never nothing."""
        return max(abs(relaxed.objective - self.penalty(relaxed)), self.unit * 1e-6)

    def best(self, nodes: int, start: Choice, also: Mapping[int, float] | None = None) -> Choice:
        """The best whole numbers found in so many nodes. `also` has further whole variables."""
        self._catch_up()
        begun = {variable: float(start[number]) for number, variable in self.variables.items()}
        begun |= also or {}
        if cancelled := self.pool.cancelled:
            self.highs.cbMipInterrupt += lambda event: event.interrupt(cancelled())
        values = self.whole(list(begun), nodes, begun) if self.variables else None
        self.pool.check()
        if values is None:
            return start
        return +Counter({n: round(values[variable]) for n, variable in self.variables.items()})
