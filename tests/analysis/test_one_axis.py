"""Several members on one axis of cells, and elements joined by any table."""

import numpy as np
import pytest

from optitaper.analysis.fe.numbering import NONE, in_narrow_order
from optitaper.analysis.mesh.cells import Cells


@pytest.mark.parametrize("seed", range(3))
def test_each_member_on_the_axis_is_as_it_is_alone(seed):
    random = np.random.default_rng(seed)
    members = [Cells(np.cumsum([[0, *random.random(n)]], axis=1)) for n in random.integers(1, 6, 4)]
    fields = [random.normal(size=(2, 3, each.cells, 5)) for each in members]
    jumps = [random.normal(size=(2, 3, each.cells + 1)) for each in members]
    whole, field = Cells.joined(members), np.concatenate(fields, axis=2)

    def alone(name, axis, *more):
        each = (getattr(own, name)(*given) for own, *given in zip(members, fields, *more, strict=True))
        return pytest.approx(np.concatenate(list(each), axis=axis), rel=1e-12)

    assert whole.cumulative(field, np.concatenate(jumps, axis=2)) == alone("cumulative", 2, jumps)
    assert whole.rate(field) == alone("rate", 2)
    assert whole.on_edges(field) == alone("on_edges", 2)
    assert whole.integrals(whole.x**2)[0, 0] == pytest.approx(whole.spans**3 / 3, rel=1e-12)
    assert whole.at_ends(whole.x)[0, 0] == pytest.approx([each.edges[0, -1] for each in members])
    assert whole.x[0, 0][whole.beside(np.arange(whole.edges.size))] == pytest.approx(whole.edges[0])


@pytest.mark.parametrize("seed", range(3))
def test_a_band_holds_the_sum_of_the_elements_matrices(seed):
    random = np.random.default_rng(seed)
    table = np.array([random.permutation(12)[:4] for _ in range(9)])
    table = np.unique(table, return_inverse=True)[1].reshape(table.shape)
    table = np.column_stack([table, np.where(np.arange(9) % 2, table.max() + 1, NONE)])
    numbering, places = in_narrow_order(table)
    halves, rows = random.normal(size=(9, 5, 5)), random.normal(size=(9, 5))
    matrices, used = halves + halves.swapaxes(1, 2), random.random(numbering.size) < 0.8
    picks = (table[..., None] == np.argsort(places)).astype(float)
    dense = np.einsum("eia,eij,ejb->ab", picks, matrices, picks)[np.ix_(used, used)]
    band, found = numbering.band(matrices, used), np.zeros_like(dense)
    for offset in range(band.shape[1]):
        found += np.diag(band[: len(band) - offset, offset], -offset)
    assert found == pytest.approx(np.tril(dense), abs=1e-12)
    assert numbering.summed(rows) == pytest.approx(np.einsum("eia,ei->a", picks, rows), abs=1e-12)


def test_a_shuffled_chain_is_put_back_in_a_narrow_band():
    shuffled = np.random.default_rng(0).permutation(41)
    numbering, _ = in_narrow_order(np.column_stack([shuffled[:-1], shuffled[1:]]))
    assert numbering.band(np.ones((40, 2, 2))).shape == (41, 2)
