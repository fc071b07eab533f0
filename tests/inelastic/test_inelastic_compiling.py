"""The cache of compiled kernels, tried on a copy of their package with a kernel that compiles at once."""

import math
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest

from optitaper.analysis import inelastic
from optitaper.analysis.inelastic.compiled import compiled
from optitaper.analysis.inelastic.translation import OPTIONS, Pipeline, translated

PROBE = """
from compiled import announced, compiled, entry_point
from layout import VALUE

@compiled
def part():
    return VALUE

@announced
@entry_point
def probe():
    return part()

print(probe())
"""


@pytest.fixture
def folder(tmp_path):
    shutil.copy(Path(inelastic.__file__).with_name("compiled.py"), tmp_path)
    (tmp_path / "layout.py").write_text("VALUE = 1")
    (tmp_path / "batch.py").write_text(PROBE)
    return tmp_path


def run(folder):
    """What the kernel gives, and what the user is told. The user's own cache folder cannot be made."""
    nowhere = str(folder / "batch.py" / "home")
    env = {key: value for key, value in os.environ.items() if not key.startswith("NUMBA_")}
    env |= {"HOME": nowhere, "XDG_CACHE_HOME": nowhere}
    done = subprocess.run(
        [sys.executable, "-B", "batch.py"], cwd=folder, env=env, capture_output=True, text=True, check=True
    )
    return int(done.stdout), done.stderr


@compiled
def quotient(a, b):
    return a / b


def test_a_part_takes_each_type_of_argument_and_divides_as_numpy_does():
    @numba.njit(pipeline_class=Pipeline, **OPTIONS)
    def kernel(zero):
        return quotient(1, 4), quotient(1.5, 0.5), quotient(1.0, zero)

    assert kernel(0.0) == (0.25, 3.0, math.inf)


def test_a_part_has_no_machine_code_of_its_own():
    """A Numba that renamed the methods overridden for this would still be right, but slow to compile."""
    part = translated(quotient, numba.float64, numba.float64)
    assert part.library.get_pointer_to_function(part.fndesc.llvm_func_name) == 0


def test_it_compiles_aloud_once_and_again_when_another_kernel_file_changes(folder):
    assert "Compiling" in run(folder)[1]
    assert run(folder) == (1, "")
    (folder / "layout.py").write_text("VALUE = 2")
    assert run(folder)[0] == 2


@pytest.mark.skipif(sys.platform == "win32", reason="Windows finds the user's cache folder in another way")
def test_it_runs_with_nowhere_to_write(folder):
    (folder / "__pycache__").write_text("a file in the way")
    value, told = run(folder)
    assert value == 1
    assert "NUMBA_CACHE_DIR" in told


@pytest.mark.parametrize("kind", ["nbi", "nbc"])
def test_an_empty_cache_file_is_written_again(folder, kind):
    run(folder)
    (file,) = folder.glob(f"__pycache__/*.{kind}")
    file.write_bytes(b"")
    assert run(folder)[0] == 1
    assert run(folder) == (1, "")


@pytest.mark.parametrize("kind", ["nbi", "nbc"])
def test_it_runs_with_a_cache_file_that_cannot_be_written(folder, kind):
    run(folder)
    (file,) = folder.glob(f"__pycache__/*.{kind}")
    file.unlink()
    file.mkdir()  # unlike permissions, this stops every user
    value, told = run(folder)
    assert value == 1
    assert "NUMBA_CACHE_DIR" in told
