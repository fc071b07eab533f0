import gc
import os

# The tests run side by side, on small matrices.
for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ.setdefault(name, "1")


def pytest_collection_finish():
    """Or each search for garbage would look through every module and test."""
    gc.freeze()
