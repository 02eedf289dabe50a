import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from surgemax.quality.missingness.outages import find_outages


def test_outages_at_both_ends_are_found():
    starts, lengths = find_outages(np.array([True, True, False, True, False, False, True]))
    assert starts.tolist() == [0, 3, 6]
    assert lengths.tolist() == [2, 1, 1]


@given(st.lists(st.booleans()))
def test_outages_rebuild_the_mask_and_never_touch(mask):
    starts, lengths = find_outages(np.array(mask, dtype=bool))
    rebuilt = np.zeros(len(mask), dtype=bool)
    for start, length in zip(starts, lengths, strict=True):
        rebuilt[start : start + length] = True
    assert rebuilt.tolist() == mask
    assert (starts[1:] > (starts + lengths)[:-1]).all()
    assert starts.dtype.kind == lengths.dtype.kind == "i"
