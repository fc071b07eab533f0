"""The shape and the mass of a member."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, cast

from optitaper.model.specification import Dimension, SectionSpec
from optitaper.results.details import OptionalBrace, StiffenerPair


@dataclass(frozen=True)
class Member:
    """A member with every value chosen, in SI base units."""

    mass: float
    stations: tuple[float, ...]
    _spec: SectionSpec = field(repr=False)
    # From start to end. `mass` includes them.
    stiffeners: tuple[StiffenerPair, ...] = field(default=(), kw_only=True)
    optional_braces: tuple[OptionalBrace, ...] = field(default=(), kw_only=True)  # in the study's order

    @property
    def section(self) -> Mapping[str, Any]:
        """The shape, any name, and each dimension: a number, one a station, or {"segments": [...]}."""
        spec = self._spec
        sizes = {key: _values(dimension) for key, dimension in spec.dimensions.items()}
        return {"shape": spec.shape, **({"name": spec.name} if spec.name else {}), **sizes}

    def _plate_fields(self) -> dict[str, Any]:
        braces = {"optional_braces": list(map(asdict, self.optional_braces))} if self.optional_braces else {}
        stiffeners = list(map(asdict, self.stiffeners))
        return {"stations": list(self.stations), "section": self.section, "stiffeners": stiffeners, **braces}

    def values_of(self, dimension: str) -> tuple[float, ...]:
        """All the values of one dimension, whatever its form: its extremes are among them."""
        return cast(tuple[float, ...], self._spec.dimensions[dimension].values)


def _values(dimension: Dimension) -> Any:
    values = list(dimension.values)
    return {"constant": values[0], "stations": values, "segments": {"segments": values}}[dimension.form]
