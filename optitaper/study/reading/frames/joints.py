"""The [joints] and [portal] tables."""

import math
import re

from optitaper.study.reading import sizes
from optitaper.study.reading.fields import Table, parse_name, parse_size
from optitaper.study.reading.numbers import BadValueError, shown, tidy
from optitaper.study.reading.problem import parse_length
from optitaper.study.reading.quantities import ANGLE, LENGTH, parse_quantity, split_quantity

Coordinates = tuple[float, float]
PORTAL_JOINTS = ("left base", "left eaves", "apex", "right eaves", "right base")
_UNREAD = (math.nan, math.nan)
_STEEPEST = math.radians(80)
_PITCHES = 'an angle such as "6 deg", or the rise and the run such as "1:10"'


def read_joints(top: Table) -> dict[str, Coordinates]:
    """A joint whose place could not be read is at NaN."""
    if "portal" not in top and top.data.get("joints", {}) == {}:
        top.missing("joints", 'add [joints] with lines such as A = ["0 m", "0 m"], or a [portal] table')
    found = _read_portal(top.table("portal")) if "portal" in top else {}
    table = top.table("joints")
    if len(table.data) > sizes.JOINTS:
        top.refuse("joints", f"there are {len(table.data)}, and the limit is {sizes.JOINTS}; use fewer")
        return {}
    for key in table.data:
        name = top.findings.attempt(table.key(key), parse_name, key, None)
        if name in found:
            other = "[portal] supplies" if "portal" in top and name in PORTAL_JOINTS else "another line gives"
            table.refuse(key, f"{other} a joint of this name; rename or remove this one")
        elif name:
            found[name] = table.optional(key, _parse_point, _UNREAD)
    return found


def _parse_point(value: object) -> Coordinates:
    if not isinstance(value, list) or len(value) != 2:
        raise BadValueError('needs its X and Y in a list, such as ["0 m", "6 m"]')
    x, y = (parse_quantity(each, LENGTH) for each in value)
    if max(abs(x), abs(y)) > 1e5:
        raise BadValueError("is beyond any real frame; correct the numbers or their units")
    return x, y


def _read_portal(table: Table) -> dict[str, Coordinates]:
    table.allow("span", "eaves", "pitch", elsewhere={"height": 'did you mean "eaves"?'})
    span = table.required("span", parse_length, math.nan, '"24 m"')
    eaves = table.required("eaves", parse_length, math.nan, '"7 m"')
    slope = table.required("pitch", _parse_slope, math.nan, '"6 deg"')
    points = (0.0, 0.0), (0.0, eaves), (span / 2, eaves + slope * span / 2), (span, eaves), (span, 0.0)
    return dict(zip(PORTAL_JOINTS, points, strict=True))


def _parse_slope(value: object) -> float:
    """The rise for each length on plan."""
    number, unit = split_quantity(value) or (math.nan, "")
    if isinstance(value, str) and (ratio := re.fullmatch(r"([^:]+?) ?(?::| in ) ?([^:]+)", tidy(value))):
        slope = parse_size(ratio[1], None, zero=True) / parse_size(ratio[2], None)
    elif isinstance(value, str) and re.fullmatch(r"\d+:\d\d:00", tidy(value)):
        fix = 'write the ratio like "1 in 10", or format the cells as text'
        raise BadValueError(f"{shown(value)} is a time of day, as a spreadsheet makes of 1:10; {fix}")
    elif unit == "%":
        slope = number / 100
    elif unit:
        slope = math.tan(min(max(parse_quantity(value, ANGLE), -1.5), 1.5))
    else:
        raise BadValueError(f"needs {_PITCHES}, not {shown(value)}")
    if not 0 <= math.atan(slope) <= _STEEPEST * (1 + 1e-9):
        raise BadValueError(f"must be from 0 to 80 degrees, not {shown(value)}; write {_PITCHES}")
    return slope
