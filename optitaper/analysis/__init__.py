"""Mechanics of members and frames, for a batch of designs. No limits and no verdicts.

A field along the members is an array (designs, combinations, cells, 5): the values at the five points
of every cell of the mesh. Either leading axis may have length one.
"""

import numpy as np

# glibc hands freed memory back to the system, unless it has once freed a block of half that size (see
# M_MMAP_THRESHOLD in mallopt(3)). Faulting it in again for each temporary array costs a batch a fifth of its
# time. This block is never touched, and is freed at once.
np.empty(24 << 20, dtype=np.uint8)
