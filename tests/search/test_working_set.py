"""A search differentiates few combinations, and must end where it would with all of them."""

import numpy as np
import pytest

import optitaper
from optitaper.search import constraints, meshed, working
from optitaper.search.working import WorkingSet

PLACES = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]


def beam(depth):
    """A simple span of 8 m, with 100 kN at one place in each combination."""
    return {
        "material": {"elastic_modulus": "210 GPa", "yield_strength": "300 MPa"},
        "member": {"length": "8 m", "stations": [f"{x} m" for x in range(9)]},
        "section": {"shape": "rectangle", "width": "100 mm", "depth": depth},
        "support": [{"at": "start", "type": "pinned"}, {"at": "end", "type": "roller"}],
        "load": [{"type": "point", "at": f"{x} m", "value": "100 kN", "case": f"at{x:.0f}"} for x in PLACES],
        "combination": [{"name": f"C{x:.0f}", "factors": {f"at{x:.0f}": 1.0}} for x in PLACES],
        "checks": {"first_yield": {}},
    }


TAPERED = {"min": "20 mm", "max": "500 mm", "taper": True}


def test_a_uniform_beam_is_sized_by_the_one_combination_that_governs():
    depth = np.sqrt(6 * 100e3 * 2 / (0.1 * 300e6))  # PL/4 at midspan
    sizing = optitaper.size(beam({"min": "20 mm", "max": "500 mm"}))
    assert sizing.tapered.mass == pytest.approx(7850 * 8 * 0.1 * depth, rel=1e-4)
    assert [active.name for active in sizing.active] == ["first_yield (C4)"]


@pytest.mark.parametrize(
    ("modules", "name", "value"), [((constraints, working), "FEW", 100), ((meshed,), "_MOST_CELLS", 1)]
)
def test_neither_the_working_set_nor_small_batches_change_a_taper_that_every_combination_shapes(
    monkeypatch, modules, name, value
):
    found = optitaper.size(beam(TAPERED))
    for module in modules:
        monkeypatch.setattr(module, name, value)
    other = optitaper.size(beam(TAPERED))
    assert found.tapered.passes
    assert found.tapered.mass == pytest.approx(other.tapered.mass, rel=1e-4)  # the polish's margins
    assert {active.name for active in found.active} == {active.name for active in other.active}


def test_a_combination_joins_only_if_it_governs_a_row_that_fails():
    chosen = WorkingSet()
    chosen.start("ultimate", np.array([[0.9, 0.1, 1.2], [0.5, 0.1, 1.2], [0.1, 0.6, 1.2], [0.2, 0.2, 1.2]]))
    assert chosen.places == {"ultimate": [0, 2]}
    later = np.array([[1.0, 0.1, 0.5], [0.99, 0.99, 0.5], [0.1, 1.0, 0.5], [0.2, 0.2, 0.99]])
    assert not chosen.widen("ultimate", later, 1.0)
    later[3, 2] = 1.01
    assert chosen.widen("ultimate", later, 1.0)
    assert chosen.places == {"ultimate": [0, 2, 3]}


def test_a_search_that_cannot_fit_in_memory_is_refused_with_the_fix():
    free = {"min": "8 mm", "max": "20 mm", "taper": True}
    data = beam(TAPERED) | {"material": {"grade": "S355"}, "checks": {"en1993": {}}}
    data["member"]["stations"] = [f"{x} m" for x in np.linspace(0, 8, 481)]
    wide = {"min": "200 mm", "max": "400 mm", "taper": True}
    data["section"] = {"shape": "I", "depth": wide, "flange_width": wide}
    data["section"] |= {"flange_thickness": free, "web_thickness": free}
    with pytest.raises(
        optitaper.InputError, match=r"1924 free values would need about \d+ GB.*fewer stations"
    ):
        optitaper.size(data)
