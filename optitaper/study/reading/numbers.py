"""Numbers as people type them. They are exact fractions, so "2000 mm" and "2 m" are the same float."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction

from optitaper import errors

_LONGEST = 100
_SIGNS = str.maketrans(
    {
        **dict.fromkeys("−–—‐‑‒", "-"),
        **dict.fromkeys("·⋅•∙×", "*"),
        **dict.fromkeys("⁄∕", "/"),
        **dict.fromkeys("′’‘", "'"),
        **dict.fromkeys("″”“", '"'),
        **dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", ""),
        **{digit: f"^{power}" for power, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
        **{fraction: f" {fraction}" for fraction in "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"},
        "º": "°",
    }
)
FRACTION = r"(?:\d+[ -])?\d+/\d+"
DECIMAL = r"(?:\d{1,3}(?:[ ']\d{3})+(?!\d)(?:[.,]\d+)?|[.,]?\d[\d.,]*)(?:[eE][+-]?\d+)?"
NUMBER = re.compile(rf"([+-]?) ?({FRACTION}|{DECIMAL})", re.ASCII)
AMBIGUOUS_COMMA = re.compile(r"[1-9]\d{0,2},\d{3}")


class BadValueError(Exception):
    """What is wrong with one value, and the fix. The reader adds the file and the key."""


def tidy(text: str) -> str:
    """Plain signs, digits and single spaces in place of typographic ones."""
    return " ".join(unicodedata.normalize("NFKC", text.translate(_SIGNS)).replace("⁄", "/").split())


def printable(text: str, longest: int = 60) -> str:
    """Users' text, made safe and short enough for a message."""
    short = text if len(text) <= longest else text[: longest - 1] + "…"
    return errors.printable(short).replace("\n", r"\n")


def shown(value: object) -> str:
    """A value as a message quotes it."""
    if isinstance(value, str):
        return f'"{printable(value)}"'
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "a table"
    if isinstance(value, int) and abs(value) > 10**30:
        return "this number"
    return printable(str(value).lower())


def nearest(word: str, known: Iterable[str]) -> str:
    """The fix for an unknown word: the nearest known one, or else all of them."""
    options = {option.lower(): printable(option) for option in known}
    word = word[:_LONGEST].lower()
    close = difflib.get_close_matches(word, options, 1, 0.6) or [o for o in options if word and word in o]
    if close:
        return f'did you mean "{options[close[0]]}"?'
    return f"use one of: {', '.join(list(options.values())[:30])}" if options else "remove it"


def leading_number(text: str) -> tuple[Fraction, str]:
    """The number that starts a tidy text, and the rest."""
    if len(text) > _LONGEST:
        raise BadValueError(f"{shown(text)} is too long for a number; write fewer digits")
    match = NUMBER.match(text)
    if match is None:
        if re.match(r"[+-]? ?(nan|inf)", text, re.IGNORECASE):
            raise BadValueError(f"{shown(text)} is not finite; give a finite number")
        raise BadValueError(f"{shown(text)} does not start with a number; write one, such as 1.5")
    sign, digits = match.groups()
    size = _fraction(digits) if "/" in digits else _decimal(digits)
    return -size if sign == "-" else size, text[match.end() :].strip()


def parse_number(value: object) -> float:
    """A finite number without a unit, which may be written as text."""
    if isinstance(value, bool) or not isinstance(value, int | float | str):
        raise BadValueError(f"needs a number, not {shown(value)}")
    if isinstance(value, str):
        number, rest = leading_number(tidy(value))
        if rest:
            raise BadValueError(f"{shown(value)} must be a plain number; remove {shown(rest)}")
        return float(number)
    if not abs(value) < 1e30:
        raise BadValueError(f"{shown(value)} cannot be used; give a finite number of ordinary size")
    return float(value)


def _fraction(digits: str) -> Fraction:
    *whole, top, bottom = map(int, re.split(r"[ /-]", digits))
    if bottom == 0:
        raise BadValueError(f"{shown(digits)} divides by zero; correct the fraction")
    if whole and top >= bottom:
        raise BadValueError(f"{shown(digits)} is unclear; write a decimal, or a fraction such as 1 3/8")
    return sum(whole) + Fraction(top, bottom)


def _decimal(digits: str) -> Fraction:
    if digits.replace(".", "", 1).isdecimal():  # as nearly every cell of a table is
        return Fraction(digits)
    mantissa, _, exponent = digits.lower().partition("e")
    if AMBIGUOUS_COMMA.fullmatch(mantissa):
        whole, part = mantissa.replace(",", ""), mantissa.replace(",", ".").rstrip("0").rstrip(".")
        raise BadValueError(
            f"{shown(digits)} is ambiguous: its comma may mark thousands or decimals; write {whole} or {part}"
        )
    plain = re.sub("[ ']", "", mantissa)
    if re.fullmatch(r"\d*[.,]?\d*", plain):
        plain = plain.replace(",", ".")
    elif re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", plain):
        plain = plain.replace(",", "")
    elif re.fullmatch(r"[1-9]\d{0,2}(\.\d{3})+(,\d*)?", plain):
        plain = plain.replace(".", "").replace(",", ".")
    else:
        raise BadValueError(f"{shown(digits)} is not a number; use one decimal point and no other marks")
    if abs(int(exponent or 0)) > 30:
        raise BadValueError(f"{shown(digits)} is beyond any real value; correct its exponent")
    return Fraction(plain) * Fraction(10) ** int(exponent or 0)
