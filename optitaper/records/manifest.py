"""manifest.json: what a record was made from, by what, and which files are its own."""

import hashlib
import json
import os
import platform
import re
from collections.abc import Container, Iterable, Iterator, Mapping
from contextlib import suppress
from copy import copy
from datetime import UTC, datetime
from functools import cache
from importlib import metadata
from pathlib import Path, PureWindowsPath
from typing import Any
from unicodedata import category

from optitaper import __version__
from optitaper.assess.frame_problem import FrameProblem
from optitaper.checks import CHECKS, DEFAULT_CHECKS
from optitaper.checks.revisions import revision
from optitaper.records.result_file import reading, record_format, require_format
from optitaper.report.text import as_given
from optitaper.study.study import Study

MANIFEST = "manifest.json"
STUDY = "study.toml"

Manifest = dict[str, Any]

_PACKAGES = ("numpy", "scipy", "daqp", "numba", "optuna", "pandas", "matplotlib")
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_NAME_BYTES = 100
_HASHES = ("inputs", "inputs_with_lf", "files")
# What a manifest of version 0.1.0 leaves unsaid. A check whose revision is not given has the first.
_FIRST_RELEASE = {
    "default_checks": ["first_yield", "in_plane_buckling", "lateral_buckling"],
    "revisions": {},
    "inputs_with_lf": {},
    "worker_versions": {},
}


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def file_digest(path: Path) -> str | None:
    return next(file_digests(path), None)


def file_digests(path: Path) -> Iterator[str]:
    """The hash of the file as it is, then with LF and with CRLF at each line's end, as git may have it."""
    for end in (None, b"\n", b"\r\n") if path.is_file() else ():
        sha = hashlib.sha256()
        with path.open("rb") as file:
            for line in file:
                sha.update(line.replace(b"\r\n", b"\n").replace(b"\n", end) if end else line)
        yield sha.hexdigest()


def known_files(manifest: Manifest, kind: str) -> set[tuple[str, str]]:
    """Each name in the manifest's "inputs" or "files", with each hash that it may have."""
    plain = manifest["inputs_with_lf"]
    return {(name, each) for name, sha in manifest[kind].items() for each in (sha, plain.get(name, sha))}


def is_known(folder: Path, name: str, known: Container[tuple[str, str]]) -> bool:
    return any((name, sha) in known for sha in file_digests(folder / name))


def folder_name(name: str) -> str:
    """It keeps the marks that many scripts write their vowels with."""
    return _plain_name(name, "".join(c for c in name if category(c).startswith("M") or c in "\u200c\u200d"))


def _plain_name(name: str, also: str = "") -> str:
    """A name that is one visible folder or file on any system."""
    plain = re.sub(rf"[^{also}\w .,+()-]+|\.{{2,}}", "-", name).encode()[:_NAME_BYTES].decode(errors="ignore")
    plain = plain.strip(" .-") or "study"
    return f"_{plain}" if _DEVICES.fullmatch(plain) else plain


def input_path(name: str) -> str:
    """Where a record keeps the file that its study calls `name`, which may lead anywhere.

    Records are read by this rule, so it is part of their format.
    """
    if _plain_name(name) == name and name == name.lower():
        return f"inputs/{name}"
    return f"inputs/{digest(name.encode())[:8]}-{_plain_name(PureWindowsPath(name).name)}"


def input_files(study: Study) -> dict[str, bytes]:
    return {STUDY: study.text, **{input_path(name): content for name, content in sorted(study.files.items())}}


def versions() -> dict[str, str]:
    return {"optitaper": __version__, "python": platform.python_version(), **_package_versions()}


@cache
def _package_versions() -> dict[str, str]:
    found = {}
    for package in _PACKAGES:
        with suppress(metadata.PackageNotFoundError):
            found[package] = metadata.version(package)
    return found


def worker_notes(others: Mapping[str, Any], whose: str = "that made the record") -> list[str]:
    """What to say of workers that had other versions than the process that started them."""
    listed = ", ".join(f"{package} {as_given(found).strip('[]')}" for package, found in others.items())
    return [f"Workers {whose} had {listed}."] if others else []


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def new_manifest(study: Study, study_file: Path | None, folder: Path) -> Manifest:
    inputs = input_files(study)
    return {
        "format": record_format(is_frame=isinstance(study.problem, FrameProblem)),
        "name": study.name,
        "origin": study_file and _origin(study_file, folder),
        "inputs": {path: digest(content) for path, content in inputs.items()},
        # Git evens out mixed line ends, after which the hash above cannot be found again.
        "inputs_with_lf": {p: digest(c.replace(b"\r\n", b"\n")) for p, c in inputs.items() if b"\r\n" in c},
        "seed": study.problem.settings.seed,
        "default_checks": list(DEFAULT_CHECKS),
        "revisions": {name: revision(name) for name in CHECKS},
        "versions": versions(),
        "worker_versions": {},
        "platform": f"{platform.system()} {platform.machine()}",
        "started": now(),
        "finished": None,
        "files": {},
    }


def _origin(study_file: Path, folder: Path) -> str:
    """Tells one study file from another, without naming a path, and survives a move of the whole project."""
    path = study_file.resolve()
    with suppress(ValueError):  # on another drive
        path = Path(os.path.relpath(path, folder.resolve()))
    return digest(os.fsencode(path.as_posix()))


def same_study(one: Manifest, other: Manifest) -> bool:
    """Whether two manifests have the same inputs, or are of one file before and after an edit."""
    same_file = one["origin"] is not None and one["origin"] == other["origin"]
    first, second = (each["inputs"] | each["inputs_with_lf"] for each in (one, other))
    same_inputs = one["inputs"] == other["inputs"] or first == second
    return one["name"] == other["name"] and (same_file or same_inputs)


def read_manifest(path: Path) -> Manifest:
    with reading(path):
        manifest = json.loads(path.read_bytes())
        require_format(path, manifest)
        manifest |= {key: copy(value) for key, value in _FIRST_RELEASE.items() if key not in manifest}
        kinds: Mapping[str, Any] = {
            "name": str,
            "origin": str | None,
            "inputs": dict,
            **{key: type(value) for key, value in _FIRST_RELEASE.items()},
            "versions": dict,
            "files": dict,
        }
        if wrong := [key for key, kind in kinds.items() if not isinstance(manifest[key], kind)]:
            raise ValueError(f"{wrong[0]} has the wrong type")
        if not manifest["default_checks"] or not all(isinstance(c, str) for c in manifest["default_checks"]):
            raise ValueError("default_checks must name checks")
        if not all(isinstance(number, int) and number >= 1 for number in manifest["revisions"].values()):
            raise ValueError("revisions must count from 1")
        if not all(isinstance(sha, str) for key in _HASHES for sha in manifest[key].values()):
            raise ValueError("a hash is not text")
        require_inside([*manifest["inputs"], *manifest["files"]])
    return manifest


def require_inside(paths: Iterable[str]) -> None:
    for path in paths:
        if not path or PureWindowsPath(path).anchor or ".." in PureWindowsPath(path).parts or "\0" in path:
            raise ValueError(f"{path!r} leads outside the record")
