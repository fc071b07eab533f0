"""Cross-sections of elastic-perfectly plastic steel, integrated exactly over their parts."""

import math

from optitaper.analysis.inelastic.compiled import compiled
from optitaper.analysis.inelastic.layout import Fields, Joint, SectionPiece, Tabled


class SectionResponse(Fields):
    """N and M, and the tangent flexibilities."""

    axial: float
    moment: float
    stretch: float  # ∂ε/∂N
    coupling: float  # ∂ε/∂M
    bend: float  # ∂κ/∂M


@compiled
def _disc_above(level: float, radius: float) -> tuple[float, float, float]:
    """Antiderivatives of a disc's width times 1, y and y², with y from its centre."""
    s = min(max(level / radius, -1.0), 1.0)
    half, angle, square = math.sqrt(1 - s * s), math.asin(s), radius * radius
    second = (angle - s * half * (1 - 2 * s * s)) / 4
    return (
        square * (s * half + angle),
        -2 / 3 * square * radius * half * half * half,
        square * square * second,
    )


@compiled
def _between(parts: Tabled[SectionPiece], upper: float, lower: float) -> tuple[float, float, float]:
    """∫dA, ∫y dA and ∫y² dA between two levels."""
    area = first = second = 0.0
    for part in parts:
        a, b = max(upper, part.upper), min(lower, part.lower)
        if b <= a:
            continue
        width, c, radius = part.width, part.centre, part.radius
        if radius == 0:
            piece = width * (b - a)
            area += piece
            first += piece * (a + b) / 2
            second += piece * (a * a + a * b + b * b) / 3
        else:
            high0, high1, high2 = _disc_above(a - c, radius)
            low0, low1, low2 = _disc_above(b - c, radius)
            m0, m1, m2 = low0 - high0, low1 - high1, low2 - high2
            area += width * m0
            first += width * (c * m0 + m1)
            second += width * (c * c * m0 + 2 * c * m1 + m2)
    return area, first, second


@compiled
def respond(
    section: SectionResponse, joint: Joint, parts: Tabled[SectionPiece], strain: float, curvature: float
) -> None:
    """Fill in `section` for these strains."""
    area, inertia, top = joint.area, joint.inertia, joint.top
    if face_strain(joint, strain, curvature) <= 1:
        section.axial, section.moment = area * strain, inertia * curvature
        section.stretch, section.coupling, section.bend = 1 / area, 0.0, 1 / inertia
        return
    sign = 1.0 if curvature >= 0 else -1.0
    bend = sign * max(abs(curvature), 1e-200)
    upper, lower = (-sign - strain) / bend, (sign - strain) / bend
    a, s, i = _between(parts, upper, lower)
    above, above_first, _ = _between(parts, top, upper)
    axial = strain * a + curvature * s + sign * (area - a - 2 * above)
    moment = strain * s + curvature * i - sign * (s + 2 * above_first)
    hard = joint.hardening
    section.axial = axial + hard * (area * strain - axial)
    section.moment = moment + hard * (inertia * curvature - moment)
    a, s, i = a + hard * (area - a), s - hard * s, i + hard * (inertia - i)
    determinant = max(a * i - s * s, hard * a * inertia)
    section.stretch, section.coupling, section.bend = i / determinant, -s / determinant, a / determinant


@compiled
def plastic_share(joint: Joint, parts: Tabled[SectionPiece], axial: float, moment: float) -> float:
    """N and M over the fully plastic forces in the same proportion.

    This is the largest ratio of work to dissipation over all neutral axes, so its error is the square of
    that of the axis.
    """
    if moment < 0:
        axial, moment = -axial, -moment
    top = upper = joint.top
    lower, share = joint.bottom, 0.0
    for _ in range(22):
        axis = (upper + lower) / 2
        above, first, _second = _between(parts, top, axis)
        full_axial, full_moment = joint.area - 2 * above, -2 * first
        share = (moment - axial * axis) / (full_moment - full_axial * axis)
        if axial * full_moment > moment * full_axial:
            lower = axis
        else:
            upper = axis
    return share


@compiled
def face_strain(joint: Joint, strain: float, curvature: float) -> float:
    """The larger magnitude of the strains at the two faces."""
    return max(abs(strain + curvature * joint.top), abs(strain + curvature * joint.bottom))
