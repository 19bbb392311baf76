from itertools import product

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from reliability import TYPICAL_WEIGHTS, Frame, InputError

THESIS = Frame(bays_along=5, bays_across=2.5, storeys=7.5, units_along=2, units_across=2)
HALL = Frame(bays_along=6, bays_across=1, storeys=1, units_across=3)
COLUMNS_BY_WALLS_TOUCHED = {2: "corner_column", 1: "edge_column", 0: "inner_column"}


def halves(low, high):
    return st.integers(round(2 * low), 2 * high).map(lambda count: count / 2)


frames = st.builds(
    Frame,
    bays_along=halves(1, 4),
    bays_across=halves(1, 3),
    storeys=halves(0.5, 4),
    units_along=st.integers(1, 2),
    units_across=st.integers(1, 3),
)


def cells_of(frame):
    """The centre of each half bay × half bay × half storey."""
    sizes = (frame.bays_along, frame.bays_across, frame.storeys)
    return list(product(*([(i + 0.5) / 2 for i in range(round(2 * size))] for size in sizes)))


def counted(frame, falls):
    return (
        sum(falls(*cell) for cell in cells_of(frame)) * frame.units_along * frame.units_across / 8
    )


def axes(bays):
    """Each line of columns, with the lines on either side of it."""
    lines = sorted({*range(int(bays) + 1), bays})
    return [
        (lines[max(i - 1, 0)], lines[min(i + 1, len(lines) - 1)], line in (0, bays))
        for i, line in enumerate(lines)
    ]


@pytest.mark.parametrize(
    ("element", "share", "volume", "weight"),
    [("corner_column", None, 30, 0.08), ("bracing", 0.5, 187.5, 0.5), ("long_tie", 0.5, 25, 0.067)],
)
def test_the_thesis_s_frame(element, share, volume, weight):
    collapse = THESIS.collapse(element, share=share)
    assert (THESIS.volume, collapse.volume, round(collapse.weight, 3)) == (375, volume, weight)
    low, high = TYPICAL_WEIGHTS[collapse.role]
    assert low <= collapse.weight <= high


@given(frames, st.integers(1, 4))
def test_a_column_takes_down_as_many_cells_as_the_worst_of_its_kind(frame, storey):
    assume(storey <= frame.top_storey)
    worst = {}
    for (x0, x1, on_end), (y0, y1, on_side) in product(
        axes(frame.bays_along), axes(frame.bays_across)
    ):

        def falls(x, y, z, x0=x0, x1=x1, y0=y0, y1=y1):
            return x0 < x < x1 and y0 < y < y1 and z > storey - 1

        kind = COLUMNS_BY_WALLS_TOUCHED[on_end + on_side]
        worst[kind] = max(worst.get(kind, 0), counted(frame, falls))
    for kind in COLUMNS_BY_WALLS_TOUCHED.values():
        if kind in worst:
            assert frame.collapse(kind, storey=storey).volume == pytest.approx(worst[kind])
        else:
            with pytest.raises(InputError, match=f"no {kind}"):
                frame.collapse(kind, storey=storey)


@given(frames, st.integers(1, 4), st.floats(0.01, 1))
def test_the_other_elements_match_a_count_of_cells(frame, storey, share):
    assume(storey <= frame.top_storey)

    def in_storey(along, across, level=storey):
        return counted(frame, lambda x, y, z: x < along and y < across and level - 1 < z < level)

    expected = {
        "slab": in_storey(1, 1),
        "stair": in_storey(1, 1),
        "facade": in_storey(1, 1) / frame.units_across,
        "beam": max(in_storey(2, 1), in_storey(1, 2)),
        "roof_truss": in_storey(2, 1, frame.top_storey),
    }
    shared = {
        "short_tie": share * in_storey(9, 9),
        "bracing": share * counted(frame, lambda x, y, z: z > storey - 1),
    }
    assert frame.volume == counted(frame, lambda x, y, z: True)
    for element, volume in (expected | shared).items():
        found = frame.collapse(element, storey=storey, share=share if element in shared else None)
        assert found.volume == pytest.approx(volume)
        assert 0 < found.weight <= 1


def test_a_truss_takes_down_the_bays_beside_its_whole_span():
    assert HALL.collapse("roof_truss").volume == 2 * 3
    assert THESIS.collapse("roof_truss", span=2.5).volume == 4 * 5 * 0.5


def test_a_role_follows_from_the_storey_and_the_share():
    roles = [THESIS.collapse("inner_column", storey=storey).role for storey in range(1, 9)]
    assert roles == ["low_column"] * 2 + ["other_column"] * 5 + ["top_column"]
    assert THESIS.collapse("bracing", share=0.49).role == "minor_bracing"


@pytest.mark.parametrize(
    ("element", "options", "named"),
    [
        ("slab", {"storey": 9}, "storey"),
        ("slab", {"storey": 1.5}, "storey"),
        ("slab", {"share": 0.5}, "share"),
        ("bracing", {}, "share"),
        ("bracing", {"share": 50}, "share"),
        ("roof_truss", {"span": 3}, "span"),
        ("chimney", {}, "chimney"),
    ],
)
def test_a_place_that_the_frame_lacks_is_refused_by_name(element, options, named):
    with pytest.raises(InputError, match=named):
        THESIS.collapse(element, **options)


@pytest.mark.parametrize("storeys", [0, float("nan"), "7"])
def test_a_frame_needs_a_height(storeys):
    with pytest.raises(InputError, match="storeys"):
        Frame(bays_along=1, bays_across=1, storeys=storeys)
