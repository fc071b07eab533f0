"""Memory grows in step with the job, and a job that would not fit is refused before it starts."""

import tracemalloc

import numpy as np
import pytest
from builders import SPAN, i_section, load, metres, study, support
from portal import portal

import optitaper
from optitaper.assess import memory
from optitaper.search import memory as search_memory
from optitaper.study.reading import study_from_dict


def girder(check, spans=1, braces=0, combinations=1):
    length = 6.0 * spans
    supports = [SPAN[0], *(support(6.0 * n, "roller") for n in range(1, spans + 1))]
    held = [{"at": metres(np.linspace(0, length, braces + 2)[1:-1]), "lateral": "rigid", "twist": "rigid"}]
    loads = [load("distributed", 1e4, case="roof"), load("axial", 1e5, "end", case="thrust")]
    factors = [{"name": f"c{n}", "factors": {"roof": 1 + n / 300, "thrust": 1}} for n in range(combinations)]
    return study(length, i_section(), supports, loads, check, held * bool(braces), combination=factors)


def peak(data):
    tracemalloc.start()
    try:
        optitaper.check(data)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_four_times_the_supports_take_about_four_times_the_memory():
    few, many = (peak(girder("in_plane_buckling", spans)) for spans in (15, 60))
    assert many < 6 * few  # a square law would give 16


def test_the_estimate_is_near_what_many_spans_take_under_a_code():
    """Within a factor of two, which is one refinement of the mesh."""
    data = girder("en1993", spans=16, combinations=8)
    problem = study_from_dict(data).problem
    assert 0.5 < memory.needed_bytes(problem, *problem.checks) / peak(data) < 2


@pytest.mark.parametrize("task", [optitaper.check, optitaper.size, optitaper.diagrams])
def test_what_would_not_fit_is_refused(task, monkeypatch):
    monkeypatch.setattr(memory, "installed_bytes", lambda: 8e9)
    with pytest.raises(
        optitaper.InputError, match=r"combination: en1993 would need about 99\.\d GB.*8\.0 GB"
    ):
        task(girder("en1993", spans=199, combinations=300))


def test_a_frame_is_refused_too(monkeypatch):
    monkeypatch.setattr(memory, "installed_bytes", lambda: 1e5)
    with pytest.raises(optitaper.InputError, match="combination: first_yield would need"):
        optitaper.check(portal())


@pytest.mark.parametrize(("stations", "installed", "most"), [(500, 64e9, 4), (200, 1e9, 1)])
def test_a_search_whose_gradients_would_not_fit_is_refused(stations, installed, most, monkeypatch):
    monkeypatch.setattr(search_memory, "installed_bytes", lambda: installed)
    data = girder("en1993", braces=100, combinations=8)
    data["member"]["stations"] = metres(np.linspace(0, 6, stations))
    data["section"] |= {
        key: metres({"min": 0.15, "max": 0.9, "taper": True}) for key in ("depth", "flange_width")
    }
    with pytest.raises(
        optitaper.InputError, match=f"section: a search of {2 * stations} free .* and {most} GB is"
    ):
        optitaper.size(data)
