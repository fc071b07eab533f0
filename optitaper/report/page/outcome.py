"""Tables of what was found: the verdict, the member and the code calculation."""

from dataclasses import dataclass

import numpy as np

from optitaper.report import text
from optitaper.report.figures.style import number
from optitaper.report.geometry import pairs, sections_at_ends
from optitaper.report.page.table import Failing, PageTable, Writer, table
from optitaper.report.twins import member_lines
from optitaper.results.design import CheckResult, Clause
from optitaper.results.frame import AnyDesign, FrameDesign
from optitaper.results.member import Member
from optitaper.results.sizing import Sizing

_MOST_OTHERS = 3  # combinations that are named beside the worst, in a frame


def mark(passes: bool, governs: bool = False) -> str:
    return ("governs" if governs else "passes") if passes else Failing("FAILS")


def checks(design: AnyDesign, write: Writer) -> PageTable | None:
    tied = design.governed_by
    return table(
        (
            "Check",
            "Combination",
            ">Load factor",
            ">Needs",
            ">Utilisation",
            "Member",
            write.title("At", "length"),
            "Worst placing",
            "Result",
        ),
        (
            (
                *(c.check, c.combination, text.load_factor(c), number(c.factor)),
                *(text.utilisation(c.utilisation), c.member or "", write.bare(c.position, "length")),
                text.placing(c.placing, write.units),
                mark(c.passes, c in tied),
            )
            for c in design.checks
        ),
    )


def limits(design: AnyDesign, write: Writer) -> PageTable | None:
    return table(
        ("Limit", "Member", ">Value", ">Allowed", "Result"),
        (
            (k.limit, k.member or "", write(k.value, k.kind), write(k.allowed, k.kind), mark(k.passes))
            for k in design.limits
        ),
    )


def comparison(sizing: Sizing[AnyDesign], write: Writer) -> PageTable | None:
    def sizes(design: AnyDesign) -> str:
        if isinstance(design, FrameDesign):
            return "; ".join(filter(None, [*member_lines(design), text.stiffeners(design)]))
        ends = sections_at_ends(design, "centre").sizes
        ranges = {
            key: " to ".join(dict.fromkeys(write.bare(v, "dimension") for v in (size.min(), size.max())))
            for key, size in ends.items()
        }
        listed = ", ".join(f"{key.replace('_', ' ')} {size}" for key, size in ranges.items())
        return "; ".join(filter(None, [listed, text.stiffeners(design)]))

    members = [
        ("tapered", sizing.tapered, ""),
        ("uniform", sizing.uniform, ""),
        ("rolled", sizing.rolled, ""),
    ]
    members += [("alternative", a.design, a.reason) for a in sizing.alternatives]
    rows = [
        (
            kind,
            text.label(d),
            write.bare(d.mass, "mass", 5),
            *(number(price.total, 5) for price in d.prices.values()),
            sizes(d),
            why or text.what_governs(d, write.units),
        )
        for kind, d, why in members
        if d
    ]
    dimensions = write.title("Dimensions", "dimension").removeprefix(">")
    last = "Governed by, or why it lost" if sizing.alternatives else "Governed by"
    priced = (f">{name.title()} [{price.unit}]" for name, price in sizing.tapered.prices.items())
    titles = (
        text.noun(sizing.tapered).capitalize(),
        "Section",
        write.title("Mass", "mass"),
        *priced,
        dimensions,
        last,
    )
    return table(titles, rows) if len(rows) > 1 else None


def active(sizing: Sizing[AnyDesign], write: Writer) -> PageTable | None:
    first = "What holds the optimum" if sizing.tapered.passes else "What is in the way"
    return table(
        (first, "Kind", write.title("Easing it by 1 % saves", "mass")),
        ((a.name, a.kind, write.bare(a.saving, "mass", 3)) for a in sizing.active),
    )


def stations(design: Member, write: Writer, properties: bool = True) -> PageTable | None:
    """One row for each station, and two where a dimension steps."""
    ends, x = sections_at_ends(design, "centre"), pairs(np.array(design.stations))
    columns = [("At", "length", x)]
    columns += [(key.replace("_", " ").capitalize(), "dimension", v) for key, v in ends.sizes.items()]
    if properties:
        columns += [("Area", "area", ends.area), ("I in plane", "inertia", ends.inertia)]
    rows = (tuple(write.bare(v.item(index), kind) for _, kind, v in columns) for index in np.ndindex(x.shape))
    return table([write.title(name, kind) for name, kind, _ in columns], dict.fromkeys(rows))


@dataclass(frozen=True)
class Calculation:
    """One clause, worked under the combination that utilises it most."""

    check: str
    clause: str
    title: str
    where: str
    utilisation: str
    values: list[tuple[str, str]]
    others: str


def calculations(design: AnyDesign, write: Writer) -> list[Calculation]:
    def shown(clause: Clause) -> str:
        if clause.utilisation is None:
            return Failing("no equilibrium")
        written = text.utilisation(clause.utilisation)
        return Failing(written) if clause.utilisation > 1 else written

    def used(pair: tuple[CheckResult, Clause]) -> float:
        return np.inf if pair[1].utilisation is None else pair[1].utilisation

    cases: dict[tuple[str, str, str], list[tuple[CheckResult, Clause]]] = {}
    for result in design.checks:
        for clause in result.clauses:
            cases.setdefault((result.check, clause.clause, clause.title), []).append((result, clause))
    found = []
    for names, each in cases.items():
        result, worst = max(each, key=used)
        at = f", in {worst.member}" * bool(worst.member)
        at += "" if worst.position is None else f", at {write(worst.position, 'length')}"
        at += f", with {text.placing(worst.placing, write.units)}" if worst.placing else ""
        values = [(term.name, write(term.value, term.kind)) for term in worst.values]
        others = ", ".join(f"{r.combination} {shown(k)}" for r, k in each if k is not worst)
        if worst.member:  # a frame's other members have a table of their own
            own = ((r, k) for r, k in each if k.member == worst.member and k is not worst)
            others = ", ".join(
                f"{r.combination} ({shown(k)})" for r, k in sorted(own, key=used, reverse=True)[:_MOST_OTHERS]
            )
        found.append(
            Calculation(*names, f"Combination {result.combination}{at}", shown(worst), values, others)
        )
    return found


def rules(found: list[Calculation]) -> PageTable | None:
    """The clauses that have no values to show, such as limits on proportions."""
    rows = ((c.check, c.clause, c.title, c.where, c.utilisation) for c in found if not c.values)
    return table(("Check", "Clause", "Rule", "Where", ">Utilisation"), rows)
