"""The second-order path of an elastic-perfectly plastic member in plane, up to its peak.

`bow` shapes the imperfection, `linkage` turns a batch into tables, and `collapse` gives the answers.
`batch` enters the compiled kernels: `path`, `equilibrium`, `sweep`, `bars` and `plasticity`. They import
Numba, through `compiled` and `translation`, so they are imported only when called.
"""
