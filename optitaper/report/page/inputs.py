"""Tables of what the study gave, as the program understood it."""

from optitaper.model.structure import MOTIONS, RIGID, Level, Load, Material, Structure
from optitaper.report.figures.style import number, unit
from optitaper.report.page.table import PageTable, Writer, table
from optitaper.report.subject import Shown, Subject
from optitaper.report.text import span_length

STRAIGHT = {"centre": "mid-depth", "top": "top face", "bottom": "bottom face"}
_TURNED = {"down": "with gravity", "down_on_plan": "with gravity, on plan", "right": "to the right"}
_DIRECTIONS = {"transverse": "down", "axial": "toward the start", "moment": "anticlockwise"}


def input_tables(subject: Subject, write: Writer) -> dict[str, PageTable | None]:
    structure = subject.structure
    return {
        "Member and material": _member(structure, write),
        "Supports": _supports(structure, write),
        "Braces": braces(structure, write),
        "Loads, before combination factors": loads(structure, write),
        "Combinations": combinations(structure, write),
        "Checks and their options": options(subject),
    }


def options(subject: Shown) -> PageTable | None:
    rows = (
        (name, ", ".join(f"{key} = {value}" for key, value in given.items()))
        for name, given in subject.options.items()
    )
    return table(("Check", "Options"), rows)


def _member(structure: Structure, write: Writer) -> PageTable | None:
    columns = {
        "Length": write(structure.length, "length", 6),
        "Straight line": STRAIGHT[structure.straight],
        "Inclination": write(structure.inclination or None, "angle"),
        **material_columns(structure.material, write),
    }
    return table(list(columns), [list(columns.values())])


def material_columns(steel: Material, write: Writer) -> dict[str, str]:
    return {
        "Grade": steel.grade or "",
        "Yield strength": write(steel.yield_strength, "stress"),
        "Elastic modulus": write(steel.elastic_modulus, "stress"),
        "Poisson's ratio": number(steel.poisson),
        "Density": write(steel.density, "density"),
    }


def stiffness(value: float, motion: str, write: Writer, per_length: bool = False) -> str:
    if value in (0.0, RIGID):
        return "held" if value else "free"
    if motion == "warping":
        size = write.units.size("moment") * write.units.size("length") ** 2
        return f"{number(value / size)} {unit(write.units.label('moment'))}³/rad"
    kind = "stiffness" if motion in ("axial", "horizontal", "vertical", "lateral") else "rotational_stiffness"
    return write(value, "line_" * per_length + kind)


def _level(level: Level, write: Writer) -> str:
    if isinstance(level, str):
        return level.replace("_", " ")
    return f"{write(abs(level), 'dimension')} {'above' if level >= 0 else 'below'} the centroid"


def _supports(structure: Structure, write: Writer) -> PageTable | None:
    motions = (motion.replace("_", " ").capitalize() for motion in MOTIONS)
    return table(
        (write.title("At", "length"), "Level", write.title("Bearing", "dimension"), *motions),
        (
            (
                *(
                    write.bare(s.at, "length"),
                    _level(s.level, write),
                    write.bare(s.bearing or None, "dimension"),
                ),
                *(stiffness(s.stiffness.get(m, 0.0), m, write) for m in MOTIONS),
            )
            for s in sorted(structure.supports, key=lambda support: support.at)
        ),
    )


def braces(structure: Structure, write: Writer) -> PageTable | None:
    alike: dict[tuple[str, ...], list[str]] = {}
    for b in structure.braces:
        holds = (stiffness(getattr(b, m), m, write, b.continuous) for m in ("lateral", "twist"))
        kind = ("continuous" if b.continuous else "discrete", _level(b.level, write), *holds)
        alike.setdefault(kind, []).append(write.extent(b.start, b.end))
    titles = (write.title("At", "length").removeprefix(">"), "Kind", "Level", "Lateral", "Twist")
    return table(titles, ((", ".join(places), *kind) for kind, places in alike.items()))


def loads(structure: Structure, write: Writer) -> PageTable | None:
    def value(load: Load) -> str:
        if load.kind == "self_weight":
            return "from the design"
        values = load.values if load.distributed else load.values[:1]
        return " to ".join(dict.fromkeys(write(v, load.quantity) for v in values))

    senses = _DIRECTIONS | ({"transverse": "top to bottom"} if structure.inclination else {})

    def given(load: Load) -> str:
        width = write(load.width, "length") if isinstance(load.width, float) else "the member's own width"
        turned = f"resolved from a load {_TURNED.get(load.direction)}" * (load.direction != "normal")
        roams = "a pattern: on any of the spans" * load.pattern
        if load.wheel:
            roams = f"a moving wheel, {write(load.wheel.offset, 'length')} from the first"
        return "; ".join(filter(None, (roams, f"a pressure on {width}" * (load.width is not None), turned)))

    def extent(load: Load) -> str:
        reach = load.wheel.travel if load.wheel else load
        return write.extent(reach.start, reach.end)

    return table(
        (
            "Load",
            "Name",
            "Case",
            ">Value",
            "Given as",
            "Positive is",
            write.title("At", "length"),
            "Level",
            write.title("Bearing", "dimension"),
            "Load factor",
        ),
        (
            (
                *(load.kind.replace("_", "-"), load.name or "", load.case or "", value(load), given(load)),
                *(senses.get(load.kind, ""), extent(load)),
                "" if load.kind == "moment" else _level(load.level, write),
                write.bare(load.bearing or None, "dimension"),
                "does not apply: constant" * load.constant,
            )
            for load in structure.loads
        ),
    )


def combinations(structure: Structure, write: Writer) -> PageTable | None:
    return table(
        ("Combination", "Limit state", "Factors", "Deflection limit", "From"),
        (
            (c.name, "all checks", "1 × every load", "", "")
            if c.factors is None
            else (
                *(
                    c.name,
                    c.limit_state,
                    " + ".join(f"{number(f)} × {case}" for case, f in c.factors.items()),
                ),
                *(span_length(c.deflection_limit, write.units), c.source or ""),
            )
            for c in structure.combinations
        ),
    )
