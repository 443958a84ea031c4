import numpy as np
import pytest

from closecall.core.frames import Footprints

from crashes import distance
from helpers import box, measures
from oracle import corners


def test_boxes_against_a_polygon_test_that_shares_no_code():
    random = np.random.default_rng(0)
    for _ in range(200):
        poses = [(complex(*random.uniform(-6, 6, 2)), random.uniform(-4, 4)) for _ in range(2)]
        sizes = random.uniform(0.3, [[8, 3], [8, 3]])
        pairs = list(zip(poses, sizes, strict=True))
        boxes = [box(p.real, p.imag, turn, length=a, width=b) for (p, turn), (a, b) in pairs]
        expected = distance(*(corners(*pose, *size) for pose, size in pairs))
        found = measures(*boxes, risk__enabled=False)["clearance"]
        assert found == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(("x", "expected"), [(10, 10 / 2**0.5 - 3 / 2**0.5), (2.5, 0)])
def test_a_polygon_counts_by_its_outline_and_not_by_its_box(x, expected):
    """The edge x + y = 10 faces the ego's corner (2, 1)."""
    triangle = Footprints(np.array([[0, 3]]), np.array([[-5.0, 5], [5, -5], [5, 5]]))
    other = box(x / 2, x / 2, length=10, width=10)
    found = measures(box(), other, outlines=triangle, risk__enabled=False)["clearance"]
    assert found == pytest.approx(expected)
