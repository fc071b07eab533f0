"""A class's name means one thing throughout the source."""

import re
from collections import Counter
from pathlib import Path

import optitaper

SOURCE = Path(optitaper.__file__).parent


def test_no_two_classes_share_a_name():
    """But each design code has its `Options`, and `classical` keeps the words of its papers."""
    files = [file for file in SOURCE.rglob("*.py") if file.relative_to(SOURCE).parts[0] != "classical"]
    names = (
        re.findall(r"^class ([A-Z]\w*)", file.read_text(encoding="utf-8"), re.MULTILINE) for file in files
    )
    counts = Counter(name for own in names for name in own)
    assert [name for name, count in counts.items() if count > 1] == ["Options"]
