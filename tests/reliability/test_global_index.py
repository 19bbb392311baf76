import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability import InputError, collapse_weights, global_index

rows = st.lists(st.tuples(st.floats(0.1, 12), st.floats(0.001, 1)), min_size=1, max_size=15)


def index_of(pairs):
    return global_index(*zip(*pairs, strict=True), target=3.8).value


def test_weights_of_the_thesis_frame():
    weights = collapse_weights([30, 187.5, 25], total_volume=375)
    assert weights == pytest.approx([0.08, 0.5, 0.067], abs=5e-4)


def test_without_a_total_the_largest_volume_is_the_whole():
    assert collapse_weights([1, 4, 0]).tolist() == [0.25, 1, 0]


def test_it_is_the_weighted_geometric_mean():
    index = global_index([1, 8], [1, 0.5], target=10)
    assert (index.value, index.loss_percent) == pytest.approx((2, 80))


def test_a_strong_element_counts_only_up_to_the_target_unless_the_cap_is_lifted():
    assert global_index([1, 9], [1, 1], target=4).value == pytest.approx(2)
    assert global_index([1, 9], [1, 1], target=4, cap=False).value == pytest.approx(3)


@pytest.mark.parametrize("beta", [0, -2])
def test_a_failed_element_gives_zero_only_if_it_has_weight(beta):
    assert global_index([beta, 3], [0.01, 1], target=3.8).loss_percent == 100
    assert global_index([beta, 3], [0, 1], target=3.8).value == 3


@given(rows, st.sampled_from([1.8, 2.5, 2.8, 3.3, 3.8]))
def test_equal_indices_give_exactly_that_index(pairs, beta):
    assert index_of([(beta, weight) for _, weight in pairs]) == beta


@given(rows, st.randoms())
def test_the_order_of_rows_does_not_matter(pairs, random):
    assert index_of(random.sample(pairs, len(pairs))) == index_of(pairs)


@given(rows, st.floats(0, 5))
def test_a_weaker_element_never_raises_it(pairs, drop):
    weaker = [(pairs[0][0] - drop, pairs[0][1]), *pairs[1:]]
    assert index_of(weaker) <= index_of(pairs) + 1e-12


@pytest.mark.parametrize(
    ("beta", "weight", "message"),
    [
        ([3, 3], [0, 0], "weight must be over 0"),
        ([], [], "weight must be over 0"),
        ([math.nan], [1], "beta"),
        ([math.inf], [1], "beta"),
        ([3], [-0.1], "weight"),
        ([3], [1.1], "weight"),
        ([3, 3], [1], "beta has 2 values"),
    ],
)
def test_bad_input_is_refused_by_name(beta, weight, message):
    with pytest.raises(InputError, match=message):
        global_index(beta, weight, target=3.8)


def test_bad_volumes_are_refused_by_name():
    with pytest.raises(InputError, match="collapse_volume must be over 0"):
        collapse_weights([0, 0])
    with pytest.raises(InputError, match="total_volume must be at least"):
        collapse_weights([1, 5], total_volume=4)
