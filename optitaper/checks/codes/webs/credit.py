"""A rule of an unstiffened web, relieved by whichever of its panels has stiffeners that suffice."""

from dataclasses import replace

import numpy as np

from optitaper.checks.codes.rules import Relief, Rule, Values
from optitaper.checks.codes.webs.loaded import LoadedWeb
from optitaper.model.arrays import Array


def credited(bare: Rule, stiffened: Rule, limit: Array | None, web: LoadedWeb) -> Rule:
    """`stiffened` has a leading axis of panels, and holds in each where `limit` is at most 1.

    Without a limit, its reliefs hold their own conditions, and it is the bare rule apart from them.
    The nearest panel keeps its reliefs. Those of the longer ones become a single relief.
    """
    ways: list[tuple[Array, Array | float]] = [] if limit is None else [(limit, stiffened.utilisation)]
    limit = np.zeros(()) if limit is None else limit
    ways += [(np.maximum(limit, relief.limit), relief.utilisation) for relief in stiffened.reliefs]
    both = np.stack(np.broadcast_arrays(*(each for way in ways for each in way)))
    limits, utilisations = both[::2], both[1::2]
    reliefs = [Relief(*pair) for pair in zip(limits[:, 0], utilisations[:, 0], strict=True)]
    if limits.shape[1] > 1:
        longer = (each[:, 1:].reshape(-1, *each.shape[2:]) for each in (limits, utilisations))
        reliefs.append(web.best_relief(*longer))
    values = _values(bare, stiffened, limit) if web.purpose == "report" else {}
    return replace(bare, clause=stiffened.clause, values=values, reliefs=(*bare.reliefs, *reliefs))


def _values(bare: Rule, stiffened: Rule, limit: Array) -> Values:
    """Those of the panel that counts at each point."""
    each = np.where(limit <= 1, stiffened.at_points(), np.inf)
    best, counts = each.argmin(axis=0)[None], each.min(axis=0) < bare.at_points()
    found = {}
    for name, (value, kind) in stiffened.values.items():
        own = np.take_along_axis(np.broadcast_to(value, each.shape), best, axis=0)[0]
        found[name] = (np.where(counts, own, bare.values.get(name, (np.nan,))[0]), kind)
    return found
