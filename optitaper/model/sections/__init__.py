"""Cross-sections. To add a shape, subclass Section in a new file and list it in SHAPES."""

from optitaper.model.sections.base import Section
from optitaper.model.sections.box import Box
from optitaper.model.sections.i_section import ISection
from optitaper.model.sections.rectangle import Rectangle
from optitaper.model.sections.round import Circle, Tube

SHAPES: dict[str, type[Section]] = {s.shape: s for s in (Rectangle, ISection, Box, Tube, Circle)}
# The keys of dimensions that a section can always have less of, and still fit together.
THICKNESSES = {"thickness", "web_thickness", *(f"{side}flange_thickness" for side in ("", "top_", "bottom_"))}

__all__ = ["SHAPES", "THICKNESSES", "Box", "Circle", "ISection", "Rectangle", "Section", "Tube"]
