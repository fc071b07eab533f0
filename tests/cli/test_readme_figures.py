"""The README's headline figures, read from its own text and held to the digits that it gives."""

import csv
import json
import re
from pathlib import Path

import numpy as np
import pytest
from reference_cases import expected, obtained

ROOT = Path(__file__).parents[2]
TEXT = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())


def stated(sentence):
    """The numbers that stand for each # in it."""
    return [float(n) for n in re.search(re.escape(sentence).replace(r"\#", r"(\d+\.?\d*)"), TEXT).groups()]


def errors(rows, kind):
    return [100 * abs(obtained(row, kind) / float(row["value"]) - 1) for row in rows]


def test_published_lateral_buckling_loads():
    rows = [row for source in ("Beyer", "LTBeamN", "Kitipornchai") for row in expected("check", source)]
    assert len(rows) == 8
    assert [max(errors(rows, "check"))] <= stated("are within # % of eight published values")


def test_the_mean_difference_from_the_shell_model():
    found = errors(expected("distortion"), "distortion")
    assert len(found) == 12
    assert [round(np.mean(found), 1)] == stated("twelve members differ from a shell model by # % on average")


@pytest.mark.parametrize(
    ("record", "sentence"),
    [
        (
            "roof-beam",
            "is # % lighter than the best uniform welded beam, and # % lighter than the best rolled",
        ),
        ("portal", "the savings are # % and, against a haunched rolled frame, # %"),
    ],
)
def test_the_savings_are_those_of_the_records(record, sentence):
    result = json.loads((ROOT / "results" / record / "result.json").read_text(encoding="utf-8"))
    ratios = (result["tapered"]["mass"] / result[family]["mass"] for family in ("uniform", "rolled"))
    assert [round(100 * (1 - ratio)) for ratio in ratios] == stated(sentence)


def test_the_spans_at_which_tapering_costs_more_and_less():
    rows = list(
        csv.DictReader((ROOT / "results/when-tapering-pays/sweep.csv").read_text("utf-8").splitlines())
    )
    dearer = {float(row["member.length [m]"]): float(row["cost"]) > float(row["rolled_cost"]) for row in rows}
    spans = stated("costs more than a rolled one at # m and # m of span, and less at # m and # m")
    assert [dearer[span] for span in spans] == [True, True, False, False]
