import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability import OLD_LOAD_FACTORS, InputError, estimate_resistance


@pytest.mark.parametrize(
    ("loads", "design_load", "resistance"),
    [
        ({"precast": 3.44, "finishes": 3.2, "imposed": 10}, 19.94, 26.59),
        ({"precast": 1.49, "finishes": 2, "snow": 1.25}, 5.99, 7.99),  # printed 5.99 and 8
    ],
)
def test_the_thesis_s_slabs(loads, design_load, resistance):
    found = estimate_resistance(loads)
    assert (round(found.design_load, 2), round(found.resistance, 2)) == (design_load, resistance)


@given(
    st.dictionaries(st.sampled_from(list(OLD_LOAD_FACTORS)), st.floats(0.01, 1e4), min_size=1),
    st.floats(1e-3, 1e3),
)
def test_the_estimate_is_in_the_unit_of_the_loads(loads, scale):
    scaled = estimate_resistance({kind: load * scale for kind, load in loads.items()})
    assert scaled.resistance == pytest.approx(estimate_resistance(loads).resistance * scale)


@pytest.mark.parametrize(
    ("loads", "named"),
    [({"wind": 1}, "wind"), ({"snow": -1}, "snow"), ({"snow": 0}, "over 0"), ({}, "over 0")],
)
def test_bad_loads_are_refused_by_name(loads, named):
    with pytest.raises(InputError, match=named):
        estimate_resistance(loads)
