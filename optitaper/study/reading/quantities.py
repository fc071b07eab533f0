"""Quantities: a number and a unit from a small closed table."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from optitaper.study.reading.numbers import DECIMAL, FRACTION, BadValueError, leading_number, shown, tidy

Powers = tuple[int, ...]  # of force, length, mass, angle and time

_INCH = Fraction("0.0254")
_FOOT = 12 * _INCH
_POUND = Fraction("0.45359237")
_KGF = Fraction("9.80665")
_LBF = _POUND * _KGF
_KIP = 1000 * _LBF

_NAMES: dict[Powers, dict[str, Fraction | int]] = {
    (0, 1, 0, 0, 0): {
        "m metre metres meter meters": 1,
        "cm": Fraction(1, 100),
        "mm millimetre millimetres millimeter millimeters": Fraction(1, 1000),
        'in inch inches "': _INCH,
        "ft foot feet '": _FOOT,
    },
    (1, 0, 0, 0, 0): {
        "n": 1,
        "dan": 10,
        "kn": 10**3,
        "mn": 10**6,
        "kgf": _KGF,
        "tf": 1000 * _KGF,
        "lbf lb lbs": _LBF,
        "kip kips": _KIP,
    },
    (1, 1, 0, 0, 0): {
        "nm": 1,
        "nmm": Fraction(1, 1000),
        "knm": 10**3,
        "kncm": 10,
        "knmm": 1,
        "mnm": 10**6,
        "kipft kft ftkip ftkips": _KIP * _FOOT,
        "kipin": _KIP * _INCH,
        "lbft ftlb": _LBF * _FOOT,
    },
    (1, -1, 0, 0, 0): {"klf": _KIP / _FOOT, "plf": _LBF / _FOOT},
    (1, -2, 0, 0, 0): {
        "pa": 1,
        "kpa": 10**3,
        "mpa": 10**6,
        "gpa": 10**9,
        "psi": _LBF / _INCH**2,
        "ksi": _KIP / _INCH**2,
        "psf": _LBF / _FOOT**2,
        "ksf": _KIP / _FOOT**2,
    },
    (0, 0, 1, 0, 0): {"kg": 1, "g": Fraction(1, 1000), "t": 1000, "lbm": _POUND},
    (0, -3, 1, 0, 0): {"pcf": _POUND / _FOOT**3},
    (0, 0, 0, 1, 0): {"rad": 1, "mrad": Fraction(1, 1000), "deg degree degrees °": Fraction(math.pi) / 180},
    (0, 0, 0, 0, -1): {"hz": 1},
}
_UNITS = {
    name: (Fraction(size), powers)
    for powers, sizes in _NAMES.items()
    for names, size in sizes.items()
    for name in names.split()
}


@dataclass(frozen=True)
class Kind:
    """A kind of quantity, with its usual metric and US units for messages."""

    noun: str
    powers: Powers
    metric: str
    us: str

    def example(self, number: object = 10) -> str:
        return " or ".join(dict.fromkeys(f'"{number} {unit}"' for unit in (self.metric, self.us)))


LENGTH = Kind("a length", (0, 1, 0, 0, 0), "m", "ft")
DIMENSION = Kind("a length", (0, 1, 0, 0, 0), "mm", "in")
FORCE = Kind("a force", (1, 0, 0, 0, 0), "kN", "kip")
LINE_LOAD = Kind("a force per length", (1, -1, 0, 0, 0), "kN/m", "kip/ft")
MOMENT = Kind("a moment", (1, 1, 0, 0, 0), "kN*m", "kip*ft")
STRESS = Kind("a stress", (1, -2, 0, 0, 0), "MPa", "ksi")
PRESSURE = Kind("a pressure", (1, -2, 0, 0, 0), "kPa", "psf")
DENSITY = Kind("a mass per volume", (0, -3, 1, 0, 0), "kg/m3", "lb/ft3")
AREA = Kind("an area", (0, 2, 0, 0, 0), "cm2", "in2")
LINE_MASS = Kind("a mass per length", (0, -1, 1, 0, 0), "kg/m", "lb/ft")
ANGLE = Kind("an angle", (0, 0, 0, 1, 0), "deg", "deg")
FREQUENCY = Kind("a frequency", (0, 0, 0, 0, -1), "Hz", "Hz")
SPRING = Kind("a force per length", (1, -1, 0, 0, 0), "kN/m", "kip/in")
TURNING_SPRING = Kind("a moment per angle", (1, 1, 0, -1, 0), "kN*m/rad", "kip*ft/rad")
WARPING_SPRING = Kind("a bimoment per rate of twist", (1, 3, 0, -1, 0), "kN*m3/rad", "kip*in3/rad")
LINE_SPRING = Kind("a stiffness per length", (1, -2, 0, 0, 0), "kN/m/m", "kip/in/ft")
TURNING_LINE_SPRING = Kind("a moment per angle per length", (1, 0, 0, -1, 0), "kN*m/rad/m", "kip*in/rad/ft")
_NAMED = (LENGTH, FORCE, LINE_LOAD, MOMENT, STRESS, ANGLE, TURNING_SPRING, FREQUENCY)

_HINTS = {
    (LINE_LOAD, STRESS.powers): "a pressure needs the `width` that the member carries",
    (PRESSURE, LINE_LOAD.powers): "a load per length takes no `width`",
    (LINE_LOAD, FORCE.powers): 'a single force is a load of type "point" or "axial" with `at`',
    (FORCE, LINE_LOAD.powers): "a load per length takes `from` and `to` in place of `at`",
    (FORCE, (0, 0, 1, 0, 0)): 'for the weight of a mass write "kgf" or "tf"',
}
_FEET_AND_INCHES = re.compile(
    rf"([+-]?) ?({DECIMAL}) ?(?:ft\.?|feet|foot|') ?-? ?({FRACTION}|{DECIMAL}) ?(?:in\.?|inch|inches|\"|'')",
    re.IGNORECASE | re.ASCII,
)


def parse_quantity(value: object, kind: Kind) -> float:
    """The value in SI base units."""
    if not isinstance(value, str):
        if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e30:
            raise BadValueError(f"{value} has no unit; write {kind.example(value)}")
        raise BadValueError(f"needs {kind.noun}, not {shown(value)}; write it like {kind.example()}")
    if not re.search(r"\d|nan|inf", tidy(value), re.IGNORECASE):
        raise BadValueError(f"needs {kind.noun}, not {shown(value)}; write it like {kind.example()}")
    number, label = _split(value)
    example = kind.example(f"{float(number):.12g}")
    if not label:
        raise BadValueError(f"{shown(value)} has no unit; write {example}")
    unit = _unit(label, kind in (DENSITY, LINE_MASS))
    if unit is None:
        raise BadValueError(f"{shown(value)} has the unknown unit {shown(label)}; write it like {example}")
    size, powers = unit
    if powers != kind.powers and not (kind is WARPING_SPRING and powers == (1, 3, 0, 0, 0)):
        found = next((k.noun for k in _NAMED if k.powers == powers), "another kind of quantity")
        hint = f" ({_HINTS[kind, powers]})" if (kind, powers) in _HINTS else ""
        raise BadValueError(f"needs {kind.noun} like {kind.example()}, but {shown(value)} is {found}{hint}")
    in_si = float(number * size)
    if number and not 1e-15 <= abs(in_si) <= 1e21:
        raise BadValueError(f"{shown(value)} is beyond any real value; correct the number or its unit")
    return in_si


def split_quantity(value: object) -> tuple[float, str] | None:
    """The number and the unit as written, such as (6.0, "m"), or None for any other value.

    A plain number has the unit "", and feet with inches come as feet.
    """
    if isinstance(value, int | float) and not isinstance(value, bool):
        return (float(value), "") if abs(value) < 1e30 else None
    if not isinstance(value, str):
        return None
    try:
        number, label = _split(value)
    except BadValueError:
        return None
    return (float(number), label) if label == "" or is_unit(label) else None


def is_unit(label: str) -> bool:
    return label == "%" or _unit(tidy(label)) is not None


@lru_cache(maxsize=4096)  # a table's columns are read several times over
def _split(value: str) -> tuple[Fraction, str]:
    text = tidy(value)
    if len(text) < 100 and (match := _FEET_AND_INCHES.fullmatch(text)):
        feet = leading_number(match[2])[0] + leading_number(match[3])[0] / 12
        return -feet if match[1] == "-" else feet, "ft"
    return leading_number(text)


@lru_cache(maxsize=256)
def _unit(label: str, pounds_are_mass: bool = False) -> tuple[Fraction, Powers] | None:
    """The size and powers of a product of units, in which all after the first slash divide."""
    if "mN" in label or len(label) > 30:  # case is ignored, but not to turn milli into mega
        return None
    text = label.lower().replace("**", "^").replace(" per ", "/")
    if re.search(r"\b(ft|in)\b", text):
        text = re.sub(r"\bk\b", "kip", text)
    size = Fraction(1)
    powers: Powers = (0, 0, 0, 0, 0)
    for place, group in enumerate(text.split("/")):
        for factor in re.split(r"[ *.-]+", group.strip("() .")):
            match = re.fullmatch(r"([a-z°'\"]+)(?:\^?([234]))?", factor)
            if match is None or match[1] not in _UNITS:
                return None
            name = "lbm" if pounds_are_mass and match[1] in ("lb", "lbs") else match[1]
            own_size, own_powers = _UNITS[name]
            power, sign = int(match[2] or 1), -1 if place else 1
            if power > 1 and name in ("nm", "knm", "mnm"):  # kNm3 is kN times m3
                own_powers, power = (1, power, 0, 0, 0), 1
            size *= own_size ** (sign * power)
            powers = tuple(a + sign * power * b for a, b in zip(powers, own_powers, strict=True))
    return size, powers
