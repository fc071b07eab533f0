"""The commands about one member or frame."""

import gc
import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from optitaper.cli.console import FAILS, INTERRUPTED, Json, Progress, StudyFile, print_json, warn
from optitaper.errors import printable

if TYPE_CHECKING:
    from collections.abc import Callable

    from optitaper.publishing import Result
    from optitaper.study.study import Study

Report = Annotated[Path | None, typer.Option(metavar="FILE", help="Write a report, as one HTML file.")]


def init(
    template: Annotated[
        str, typer.Argument(help="roof-beam, cantilever, column, mast, lighting-mast or runway-girder.")
    ] = "roof-beam",
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="By default TEMPLATE.toml.")] = None,
) -> None:
    """Write a commented study to start from."""
    from optitaper.study.templates import write_template

    path = write_template(template, out)
    print(printable(f"Wrote {path}. Edit it, then run: optitaper size {shlex.quote(str(path))}"))


def check(study: StudyFile, report: Report = None, json: Json = False) -> None:
    """Check a member or a frame that has no free values."""
    with _importing():
        from optitaper.study.reading import read_study
        from optitaper.study.tasks import check_study

    read = read_study(study)
    write_report = _reporter(report, read, study)
    design = check_study(read)
    write_report(design)
    if json:
        print_json(design.to_dict())
    else:
        from optitaper.report.terminal import show_check

        show_check(read.name, design)
    warn(design.warnings)
    raise typer.Exit(0 if design.passes else FAILS)


def size(
    study: StudyFile,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write DIR/design.toml, for `check`.")
    ] = None,
    report: Report = None,
    json: Json = False,
) -> None:
    """Find the lightest tapered member or frame, and the uniform one to compare it with."""
    with _importing():
        from optitaper.study.design_file import design_path, save_design
        from optitaper.study.reading import read_study
        from optitaper.study.tasks import size_study

    read = read_study(study)
    target = out and design_path(out, study)
    write_report = _reporter(report, read, study)
    sizing = size_study(read, Progress())
    if target:
        save_design(target, read, sizing.tapered)
    write_report(sizing)
    if json:
        print_json(sizing.to_dict())
    else:
        from optitaper.report.terminal import show_sizing

        show_sizing(read.name, sizing)
    warn(sizing.tapered.warnings)
    raise typer.Exit(INTERRUPTED if sizing.interrupted else 0 if sizing.tapered.passes else FAILS)


@contextmanager
def _importing() -> Iterator[None]:
    """Modules last as long as the process, so the search for garbage need never look through them."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _reporter(path: Path | None, study: "Study", file: Path) -> "Callable[[Result], None]":
    """What writes any report. A bad target is refused now, before the work."""
    if path is None:
        return lambda _: None
    from optitaper.publishing import write_report
    from optitaper.publishing.targets import require_writable

    require_writable(path, study, file)
    return lambda result: write_report(study, result, path)


def stress(
    study: StudyFile,
    at: Annotated[str, typer.Option(metavar="POSITION", help='Such as "start", "25%" or "1.5 m".')],
    combination: Annotated[str | None, typer.Option(metavar="NAME", help="By default the worst.")] = None,
    member: Annotated[str | None, typer.Option(metavar="NAME", help="Which member of a frame.")] = None,
    json: Json = False,
) -> None:
    """Print the first-order stresses down a section."""
    from optitaper.study.reading import read_study
    from optitaper.study.tasks import stress_study

    read = read_study(study)
    profile = stress_study(read, at, combination, member)
    if json:
        print_json(profile.to_dict())
    else:
        from optitaper.report.terminal import show_stress

        show_stress(read.name, profile)
    warn(profile.warnings)
