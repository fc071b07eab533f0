"""Which column of a section table holds what, and in which unit."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from statistics import median

from optitaper.study.reading.headings import GUESS, LETTER, OWN, WORDS, read_heading
from optitaper.study.reading.numbers import BadValueError, shown
from optitaper.study.reading.quantities import DIMENSION, is_unit, parse_quantity, split_quantity
from optitaper.study.reading.section_units import evident_unit, stated_unit
from optitaper.study.reading.spreadsheet import Sheet, cell_value, listed

EXAMPLE = "name, depth [mm], flange_width [mm], web_thickness [mm], flange_thickness [mm], root_radius [mm]"
PLATES = ("depth", "flange_width", "web_thickness", "flange_thickness")
LENGTHS = (*PLATES, "root_radius", "toe_radius", "k", "straight_web", "second_flange")
# The web's symbol and the flange's: British, German, Japanese, Canadian, Spanish, and French or Italian.
_PAIRS = (("t", "T"), ("s", "t"), ("t1", "t2"), ("w", "t"), ("e", "e1"), ("a", "e"))
_DEEPEST_FILLETS = 8.5  # flange thicknesses from h to d; the light HE sections have about 7


@dataclass
class SectionColumns:
    """Finds the columns of sizes. `sheet` holds only I-sections, since other shapes fill other columns."""

    sheet: Sheet
    names: list[str]
    places: dict[str, int] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._headings = [read_heading(column.heading) for column in self.sheet.columns]
        self._units = [h.unit or self._bracketed_unit(place) for place, h in enumerate(self._headings)]
        sizes = [place for place, h in enumerate(self._headings) if h.key in LENGTHS or h.symbol]
        self._mark = self.sheet.decimal_mark(sizes)
        for key in LENGTHS[1:]:
            self._choose(key)
        self._pair_thicknesses()
        self._choose("depth")
        self._guess_width()
        for key in ("area", "mass"):
            free = [p for p, h in enumerate(self._headings) if h.key == key and p not in self.places.values()]
            if filled := [place for place in free if self._numbers(place)]:
                self.places[key] = max(filled, key=lambda place: self._headings[place].sureness)
        if absent := ["name"] * (not self.names) + [key for key in PLATES if key not in self.places]:
            fix = f"head the columns like {EXAMPLE}"
            raise BadValueError(f"has no column for {', '.join(absent)}{self.not_understood()}; {fix}")
        self._supply_units()

    def value(self, key: str, cells: list[str]) -> str:
        """The cell as a study would give it, or "" where the table has none."""
        place = self.places.get(key)
        if place is None or re.fullmatch(r"[-–—−]*|n/?a|nan|none|null", cells[place], re.IGNORECASE):
            return ""
        return cell_value(cells[place], self._units[place], self._mark)

    def not_understood(self) -> str:
        unknown = [
            column.heading
            for place, (column, heading) in enumerate(zip(self.sheet.columns, self._headings, strict=True))
            if column.heading and not heading.key and place not in self.places.values()
        ]
        return f" (headings not understood: {listed(unknown, 20)})" if unknown else ""

    def _bracketed_unit(self, place: int) -> str:
        """What the heading ends with in brackets, or the row of units gives, unless it is the symbol."""
        column = self.sheet.columns[place]
        unit = "" if "10^" in column.heading else column.unit
        return "" if re.sub(r"[\W_]", "", unit) == self._headings[place].symbol else unit * is_unit(unit)

    def _numbers(self, place: int) -> dict[int, tuple[float, str]]:
        """The positive numbers of a column with their units, by line."""
        found = {}
        for line, cells in self.sheet.rows:
            with suppress(BadValueError):
                number = split_quantity(cell_value(cells[place], self._units[place], self._mark))
                if number and number[0] > 0:
                    found[line] = number
        return found

    def _ratio(self, place: int, other: int) -> float:
        """Of one column to another in a typical row, or 0 where they cannot be compared."""
        ones, others, ratios = self._numbers(place), self._numbers(other), []
        for (one, unit), (two, its_unit) in ((ones[line], others[line]) for line in ones if line in others):
            with suppress(BadValueError):
                ratios.append(one / two * (1 if unit == its_unit else _metres(unit) / _metres(its_unit)))
        return median(ratios) if ratios else 0.0

    def _choose(self, key: str) -> None:
        places = [place for place, heading in enumerate(self._headings) if heading.key == key]
        places = [place for place in places if self._numbers(place)] or places
        if not places:
            return
        surest = max(self._headings[place].sureness for place in places)
        best, *rivals = (place for place in places if self._headings[place].sureness == surest)
        for rival in rivals if rivals and key in (*PLATES, "root_radius") and self._numbers(best) else ():
            ratio = self._ratio(rival, best)
            if any(abs(ratio / same - 1) < 0.02 for same in (1, 25.4, 1 / 25.4)):
                continue  # the same size again, perhaps in the other system of units
            both = " and ".join(shown(self.sheet.columns[place].name) for place in (best, rival))
            best, lesser = (rival, best) if ratio > 1 else (best, rival)
            if surest == OWN or not ratio or not self._is_lesser_part(key, lesser, best):
                raise BadValueError(f'both {both} could be the {key}; head only the right one "{key}"')
            if key == "root_radius":
                self.places["toe_radius"] = lesser
                self.warnings.append(f"of {both}, the larger is taken for the root radius")
        self.places.setdefault(key, best)
        # Beside h or d, a column headed Depth may hold the nominal size, or the depth of the web.
        is_doubted = (key, surest) == ("depth", WORDS) and any(
            self._headings[place].sureness == LETTER
            and abs(self._ratio(place, best) - 1) > 1e-3
            and not self._is_lesser_part(key, place, best)
            for place in places
        )
        if is_doubted or (surest == GUESS and key in (*PLATES, "root_radius")):
            self._guessed(key, best)

    def _guessed(self, key: str, place: int) -> None:
        self.places[key] = place
        heading = shown(self.sheet.columns[place].heading)
        self.warnings.append(f'{heading} is taken for the {key}; if it is not, head the right column "{key}"')

    def _guess_width(self) -> None:
        """W is a weight and Flange a thickness, unless the table has no other width."""
        for place, column in enumerate(self.sheet.columns):
            is_free = "flange_width" not in self.places and place not in self.places.values()
            if is_free and column.name.lower() in ("w", "flange") and "/" not in self._units[place]:
                self._guessed("flange_width", place)

    def _is_lesser_part(self, key: str, lesser: int, greater: int) -> bool:
        """Whether the lesser can be a toe's radius, or a depth less two flanges and their fillets."""
        if key == "depth" and (flange := self.places.get("flange_thickness")) is not None:
            gap, thickness = 1 - self._ratio(lesser, greater), self._ratio(flange, greater)
            return 1.8 * thickness < gap < _DEEPEST_FILLETS * thickness
        return key in ("depth", "root_radius")

    def _pair_thicknesses(self) -> None:
        """t is the web in one country and the flange in another, so it is read by the symbol beside it."""
        web, flange = (self.places.get(key) for key in PLATES[2:])
        free = {
            heading.symbol: place
            for place, heading in reversed(list(enumerate(self._headings)))
            if heading.symbol and place not in self.places.values() and self._numbers(place)
        }
        lower = {symbol.lower(): place for symbol, place in free.items()}
        for symbols in (free, lower):
            for of_web, of_flange in _PAIRS if None in (web, flange) else ():
                one = symbols.get(of_web) if web is None else web
                other = symbols.get(of_flange) if flange is None else flange
                # Even a bearing pile's web is no thicker than its flange.
                if one is not None and other is not None and 0.2 < self._ratio(one, other) < 1.2:
                    self.places.update(web_thickness=one, flange_thickness=other)
                    return

    def _supply_units(self) -> None:
        """From a title, or, in a table with no units at all, where its sizes leave no doubt."""
        depths, webs = (self._numbers(self.places[key]).values() for key in ("depth", "web_thickness"))
        bare = not any(unit for key in PLATES for _, unit in self._numbers(self.places[key]).values())
        titles = (self.sheet.above, *(column.heading for column in self.sheet.columns))
        unit = stated_unit(titles)
        if not unit and bare and depths and webs:
            unit = evident_unit([d for d, _ in depths], [t for t, _ in webs], self.names)
            if not any("aisc" in column.heading.lower() for column in self.sheet.columns):
                fix = f'add it to each heading, as in "tw [{unit}]"'
                self.warnings.append(f'gives no unit for its sizes, and "{unit}" is assumed; {fix}')
        for key in LENGTHS:
            if (place := self.places.get(key)) is not None:
                self._units[place] = self._units[place] or unit


def _metres(unit: str) -> float:
    return parse_quantity(f"1 {unit}", DIMENSION)
