"""Whole commands on demanding studies, as multiples of the time to import numpy and scipy."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from common import CASES, IMPORTS, SHIPPED, run_python

OWN = Path(__file__).with_name("studies")
WORK = (
    ("size", "Roof beam of stock plates, EN 1993", SHIPPED / "roof-beam.toml"),
    ("size", "Girder of stock plates, EN 1993", OWN / "european-beam.toml"),
    ("size", "Beam of stock plates, AISC 360", OWN / "us-beam.toml"),
    ("size", "Three spans, 43 free values and 20 combinations, EN 1993", OWN / "three-spans.toml"),
    ("check", "Portal frame, elastic", CASES / "frame" / "clear-span-24.toml"),
    ("size", "Portal frame, elastic", CASES / "frame" / "size-elastic-24.toml"),
    ("check", "Portal frame, EN 1993", SHIPPED.with_name("results") / "portal" / "design.toml"),
    ("size", "Portal frame, EN 1993", SHIPPED / "portal.toml"),
)


def table() -> Iterator[str]:
    def row(command: str, work: str, study: Path, **environment: str) -> str:
        """A shared machine's speed drifts, so the imports are timed just before and after each command."""
        imports = [run_python("-c", IMPORTS)[0] for _ in range(3)]
        seconds, memory = run_python("-m", "optitaper", command, study, **environment)
        ratio = seconds / median([*imports, *(run_python("-c", IMPORTS)[0] for _ in range(3))])
        return f"| `{command}` | {work} | {seconds:.1f} s | {ratio:.1f} | {memory:.0f} MB |"

    yield "| Command | Study | Time | Imports | Memory |\n|---|---|--:|--:|--:|"
    yield from (row(*each) for each in WORK)
    with tempfile.TemporaryDirectory() as cache:
        for work in ("Inelastic column, first use after installing", "Inelastic column"):
            yield row("size", work, OWN / "inelastic-column.toml", NUMBA_CACHE_DIR=cache)
