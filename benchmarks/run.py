"""Run the benchmarks, or those named, and print their tables. They need the `test` extra.

With --write, each table also replaces the one in docs/speed.md.
"""

import argparse
import compileall
import importlib
import re
from collections.abc import Iterator
from pathlib import Path

from threadpoolctl import threadpool_limits

BESIDE_PEERS = ("elastic", "inelastic", "commands", "hypervolume")
TABLES = ("workloads", "peers", "scaling", "seeds")
PAGE = Path(__file__).parents[1] / "docs" / "speed.md"


def duration(seconds: float) -> str:
    size, unit = next((pair for pair in ((1, "s"), (1e-3, "ms")) if seconds >= pair[0]), (1e-6, "µs"))
    return f"{seconds / size:.3g} {unit}"


def multiple(ratio: float) -> str:
    return f"{ratio:.1f}× its time" if ratio >= 1 else f"{1 / ratio:.1f}× faster"


def peers() -> Iterator[str]:
    yield "| Work | Ours | Beside | Its time | Result |\n|---|--:|---|--:|---|"
    for m in (m for name in BESIDE_PEERS for m in importlib.import_module(name).measure()):
        cells = m.work, duration(m.ours), m.peer_name, duration(m.peer), multiple(m.ours / m.peer)
        yield "| " + " | ".join(cells) + " |"


def write(name: str, lines: list[str]) -> None:
    """The page's table is the one that follows the comment with this name."""
    mark, table = f"<!-- {name} -->\n", "\n".join(lines) + "\n"
    page, found = re.subn(rf"{mark}(\|.*\n)*", lambda _: mark + table, PAGE.read_text(encoding="utf-8"))
    if not found:
        raise SystemExit(f"{PAGE} has no {mark}")
    PAGE.write_text(page, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="table", help=f"any of {', '.join(TABLES)}")
    parser.add_argument("--write", action="store_true")
    given = parser.parse_args()
    if unknown := set(given.names) - set(TABLES):
        parser.error(f"no table {', '.join(sorted(unknown))}; choose from {', '.join(TABLES)}")
    compileall.compile_dir(PAGE.parents[1] / "optitaper", quiet=1)  # as an installation does
    for name in given.names or TABLES:
        lines = []
        rows = peers() if name == "peers" else importlib.import_module(name).table()
        with threadpool_limits(1):
            for line in rows:
                print(line, flush=True)
                lines.append(line)
        print()
        if given.write:
            write(name, lines)


if __name__ == "__main__":
    main()
