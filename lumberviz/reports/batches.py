"""Many trees as plain data."""

from collections.abc import Sequence
from typing import Any

from lumberviz.model.outcomes import TreeResult, total
from lumberviz.model.plan import FORMAT, Plan


def tree_data(result: TreeResult, plan: Plan | None) -> dict[str, Any]:
    """One tree as it stands in a batch's JSON."""
    own = {"tree": result.name, **(plan.to_dict() if plan else {"error": result.error})}
    own |= {"count": result.count} if result.count > 1 else {}
    own |= result.costs.to_dict() if result.costs else {}
    return own | (result.margin.to_dict() if result.margin else {})


def batch_sums(results: Sequence[TreeResult], pattern: str) -> dict[str, Any]:
    """All of that JSON but its trees. `pattern` is the name of the user's own, if there is one."""
    whole = total(results)
    return {
        "format": FORMAT,
        "value": whole.value,
        "stem_volume_m3": whole.stem_volume,
        "lumber_volume_m3": whole.lumber_volume,
        **(whole.margin.to_dict() if whole.margin else {}),
        **(whole.costs.amounts() if whole.costs else {}),
        **({"pattern": pattern, "best_value": whole.best or 0.0} if pattern else {}),
    }
