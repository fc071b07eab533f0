"""Resistance jumps between classes and between bands of size, so a search starts in each in turn."""

from dataclasses import dataclass

from optitaper.checks.codes.en1993.basis import ON_A_STEP, thinner_steps
from optitaper.checks.codes.en1993.options import Options
from optitaper.checks.codes.en1993.smoothing.steps import Band


@dataclass(frozen=True)
class Regime:
    """What is pinned in the members of one shape. A frame's members of any other are left free."""

    shape: str | None = None
    section_class: int | None = None
    band: Band | None = None

    def for_shape(self, shape: str) -> "Regime":
        return self if shape == self.shape else UNPINNED


UNPINNED = Regime()


def regimes_of(shape: str, options: Options, thickest: float) -> list[Regime]:
    """Each class on the harsher lateral curve, class 4 and any class on the kinder, then each thickness."""
    plated = shape in ("I", "box")
    classes = (2, 3, 4) if plated else (2, 3) if shape == "tube" else ()
    bands = [("tall", 0)] if plated else []
    if steps := sum(thickest > step * ON_A_STEP for step in thinner_steps(options)):
        bands += [("thickness", band) for band in range(steps + 1)]
    harsher = ("tall", 1) if plated else None
    slender = [Regime(shape, 4, ("tall", 0))] if plated else []
    return [
        *(Regime(shape, each, harsher) for each in classes),
        *slender,
        *(Regime(shape, None, b) for b in bands),
    ]
