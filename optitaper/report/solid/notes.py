"""What the deck tells its reader."""

from collections.abc import Iterator

from optitaper.report.solid.mesh import BrickMesh
from optitaper.report.solid.restraints import is_assumed_stiffened

READING = (
    "Run it with `ccx NAME`, where this file is NAME.inp. Units are m, N, Pa and kg. x runs from the start "
    "of the member, y points to its top, and z is sideways. The steel is elastic and perfectly straight.",
    "NAME.dat has two tables of buckling factors. The first multiplies the loads, but CalculiX leaves out "
    "factors well below 1 without a word. The second gives the lowest of all, as PERCENTAGES of the loads. "
    "If it starts below 100, rely on the second.",
    "After each table come its modes' displacements (vx, vy, vz) for two sets of nodes: JUNCTIONS, where "
    "the web meets the flanges, and PLATES, on the web and the flanges' edges. NAME.frd holds the same "
    "modes for a viewer.",
    "A mode is SIDEWAYS (lateral, torsional or distortional) if the largest vz of JUNCTIONS is over 0.6 "
    "of the largest displacement in either set. Compare the lowest such factor with distortional_buckling. "
    "If their vy is that large, the member buckles in its plane. Otherwise the mode is LOCAL: a plate "
    "ripples while the junctions stay in line. A slender web does that first, and design codes allow for "
    "it by other rules. If every mode is local, raise the first number under each *BUCKLE, and run it again.",
)


def assumptions(mesh: BrickMesh) -> Iterator[str]:
    """Where this member's model has to add to its study, or to depart from it."""
    layout = mesh.layout
    if stiffened := [s.at for s in layout.structure.supports if is_assumed_stiffened(mesh, s)]:
        yield (
            f"The section is made to keep its shape at {_places(stiffened)}, where a support is assumed to "
            "have a stiffener or an end plate."
        )
    if splices := [plane.x for plane in mesh.planes if plane.spliced]:
        yield (
            f"The depth steps at {_places(splices)}. The two sides are joined by an ideal splice, which "
            "keeps their shape and passes on every force. The real joint is not modelled."
        )
    if mesh.planes[0].section.root_radius is not None:
        yield "Each root fillet is a chamfer of the same area."
    if beyond := [x for x in mesh.x[[0, -1]] if not 0 <= x <= layout.structure.length]:
        yield f"The member runs on to {_places(beyond)}, so that a bearing at its end has its whole length."


def _places(positions: list[float]) -> str:
    return f"x = {', '.join(f'{x:.4g}' for x in positions)} m"
