"""Results to JSON and back, exactly. Unlike a pickle, a file from someone else can only yield data."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from optitaper import units
from optitaper.assess.candidate import Candidate
from optitaper.model import placing, specification
from optitaper.model.structure import SpanLength
from optitaper.results import design, details, frame, sizing
from optitaper.search.front import Answer

_CLASSES: dict[str, type] = {
    kind.__name__: kind
    for kind in (
        Candidate,
        Answer,
        SpanLength,
        *(
            v
            for m in (design, details, frame, placing, sizing, specification, units)
            for v in vars(m).values()
        ),
    )
    if isinstance(kind, type) and is_dataclass(kind)
}


def encode(value: Any) -> Any:
    if is_dataclass(value) and type(value).__name__ in _CLASSES:
        return {type(value).__name__: {f.name: encode(getattr(value, f.name)) for f in fields(value)}}
    if isinstance(value, Mapping):
        return {"dict": {key: encode(item) for key, item in value.items()}}
    if isinstance(value, tuple | list):
        return [encode(item) for item in value]
    return value.item() if isinstance(value, np.generic) else value


def decode(data: Any) -> Any:
    """What `encode` was given, with every list as a tuple."""
    if isinstance(data, list):
        return tuple(decode(item) for item in data)
    if not isinstance(data, dict):
        return data
    ((kind, content),) = data.items()
    items = {key: decode(item) for key, item in content.items()}
    return items if kind == "dict" else _CLASSES[kind](**items)
