import os
import pickle
import subprocess
import sys

import numpy as np
import pytest

from helpers import ROOT

CHAIN = """
import pickle, sys
import numba
numba.__version__ = sys.argv[1] or numba.__version__
from closecall.simulate import Traffic
from helpers import Run, scene_s
runs = Run(scene_s(2.5)), Run(list(Traffic(0, 16).run(60)))
numbers = [each for run in runs for each in (run.frames.to_numpy(), run.objects.to_numpy())]
pickle.dump(("closecall.core.numba_internals" in sys.modules, numbers), sys.stdout.buffer)
"""


def chain(version, **env):
    command = [sys.executable, "-c", CHAIN, version]
    options = {"cwd": ROOT / "test", "env": os.environ | env, "stdout": subprocess.PIPE}
    return pickle.loads(subprocess.run(command, check=True, **options).stdout)


@pytest.mark.slow
@pytest.mark.timeout(900)
def test_an_untried_numba_gets_no_shortcuts_and_gives_the_same_numbers(tmp_path):
    reached_in, plain = chain("0.999.0", NUMBA_CACHE_DIR=str(tmp_path))
    assert not reached_in
    assert len(list(tmp_path.rglob("*.nbc"))) > 10  # they were compiled here
    for found, usual in zip(plain, chain("")[1], strict=True):
        np.testing.assert_allclose(found, usual, rtol=1e-9)


def test_no_other_file_reaches_into_numba():
    words = "numba.core", "_nrt", "_numba_type_", "._cache", "pipeline_class", '_wrapper"'
    files = (ROOT / "src").rglob("*.py")
    found = {file.name for file in files if any(w in file.read_text("utf-8") for w in words)}
    assert found == {"numba_internals.py"}
