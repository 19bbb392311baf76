"""The computed factors against every entry of the sources' tables."""

from decimal import Decimal
from math import inf, sqrt

import pytest
from scipy import integrate, stats

from reliability import InputError
from reliability.updating import fractile_factor, from_further_tests

STR_COUNTS = (1, 2, 3, 4, 5, 6, 8, 10, 20, 30, inf)
SAMCO_COUNTS = (3, 4, 6, 8, 10, 20, 30, 100, inf)
SAMCO_FREEDOMS = (1, 2, 3, 5, 7, 10, 20, 30, inf)
KNOWN_DESIGN_FACTORS = (4.370, 3.785, 3.568, 3.455, 3.385, 3.338, 3.278, 3.241, 3.167, 3.141, 3.090)


def differences(heads, row, compute):
    """{head: computed value} wherever it does not round to the printed one."""
    entries = [(h, text) for h, text in zip(heads, row.split(), strict=True) if text != "-"]
    return {
        head: round(compute(head), 3)
        for head, text in entries
        if Decimal(compute(head)).quantize(Decimal(text)) != Decimal(text)
    }


@pytest.mark.parametrize(
    ("probability", "freedom", "row", "differing"),
    [
        # Printed from z = 1.64 for 1.645, and cut off at n = 1.
        (
            0.05,
            inf,
            "2.31 2.01 1.89 1.83 1.80 1.77 1.74 1.72 1.68 1.67 1.64",
            {1: 2.326, 3: 1.899, 4: 1.839, 6: 1.777, 10: 1.725, 20: 1.685},
        ),
        # Printed from a rounded t, and at n = 20 from the t of ν = 20 for 19.
        (
            0.05,
            None,
            "- - 3.37 2.63 2.33 2.18 2.00 1.92 1.76 1.73 1.64",
            {5: 2.335, 8: 2.010, 20: 1.772},
        ),
        # Printed from z = 3.08 for 3.090. The last entry is 0.8 × 3.8.
        (
            0.001,
            inf,
            "4.36 3.77 3.56 3.44 3.37 3.33 3.27 3.23 3.16 3.13 3.04",
            dict(zip(STR_COUNTS, KNOWN_DESIGN_FACTORS, strict=True)),
        ),
        # The same, also at n = 30. The last entry is 0.8 × 3.8, not the 0.1 % fractile.
        (
            0.001,
            None,
            "- - - 11.40 7.85 6.36 5.07 4.51 3.64 3.44 3.04",
            {4: 11.420, 5: 7.858, 6: 6.366, 8: 5.076, 20: 3.668, 30: 3.452, inf: 3.090},
        ),
    ],
)
def test_str_tables_1_and_2(probability, freedom, row, differing):
    def k(count):
        return fractile_factor(count, probability=probability, freedom=freedom)

    assert differences(STR_COUNTS, row, k) == differing


@pytest.mark.parametrize(
    ("count", "row", "differing"),
    [
        # Printed to one decimal, with a 0 added.
        (1, "0.80 0.70 0.60", {0.11: 0.694}),
        (2, "0.90 0.80 0.70", {}),
        (3, "0.90 0.80 0.70", {}),
    ],
)
def test_str_table_3(count, row, differing):
    def eta(cov):
        return from_further_tests([100] * count, cov=cov).factor

    assert differences((0.05, 0.11, 0.17), row, eta) == differing


@pytest.mark.parametrize(
    ("probability", "freedom", "row", "differing"),
    [
        (0.10, None, "2.50 2.13 1.86 1.74 1.67 1.53 1.47 1.38 1.28", {}),
        (0.05, None, "3.15 2.68 2.34 2.19 2.10 1.93 1.87 1.76 1.64", {}),
        # A slip in the last digit.
        (0.01, None, "4.40 3.73 3.24 3.04 2.93 2.70 2.61 2.46 2.33", {100: 2.470}),
        # Rounded twice.
        (0.10, inf, "1.67 1.62 1.56 1.52 1.50 1.43 1.40 1.35 1.28", {10: 1.495}),
        # Cut off, not rounded.
        (0.05, inf, "2.03 1.98 1.92 1.88 1.86 1.79 1.77 1.71 1.64", {20: 1.796}),
        (0.01, inf, "2.72 2.66 2.60 2.56 2.54 2.48 2.45 2.39 2.33", {}),
    ],
)
def test_samco_tables_d1_and_d2(probability, freedom, row, differing):
    def k(count):
        return fractile_factor(count, probability=probability, freedom=freedom, method="classical")

    assert differences(SAMCO_COUNTS, row, k) == differing


@pytest.mark.parametrize(
    ("probability", "row", "differing"),
    [
        # Rounded twice.
        (0.10, "3.08 1.89 1.64 1.48 1.42 1.37 1.33 1.31 1.28", {7: 1.415}),
        (0.05, "6.31 2.92 2.35 2.02 1.89 1.81 1.72 1.70 1.64", {}),
        # Rounded twice.
        (0.01, "31.8 6.97 4.54 3.37 3.00 2.76 2.53 2.46 2.33", {2: 6.965, 5: 3.365}),
        # Rounded twice at ν = 2 and cut off at 20. The 2.50 is a misprint for 3.50.
        (0.005, "63.7 9.93 5.84 4.03 2.50 3.17 2.84 2.75 2.58", {2: 9.925, 7: 3.499, 20: 2.845}),
        # Cut off, not rounded.
        (0.001, "318 22.33 10.21 5.89 4.78 4.14 3.55 3.38 3.09", {7: 4.785, 30: 3.385}),
    ],
)
def test_samco_table_d3(probability, row, differing):
    def t(freedom):
        return fractile_factor(inf, probability=probability, freedom=freedom)

    assert differences(SAMCO_FREEDOMS, row, t) == differing


def test_rounded_quantiles_explain_the_entries_of_str_that_differ():
    def k(quantiles):
        return [round(t * sqrt(1 + 1 / count), 2) for count, t in quantiles.items()]

    assert k(dict.fromkeys((3, 4, 6, 10, 20), 1.64)) == [1.89, 1.83, 1.77, 1.72, 1.68]
    assert k({5: 2.13, 8: 1.89, 20: 1.72}) == [2.33, 2.00, 1.76]
    known = [4.36, 3.77, 3.56, 3.44, 3.37, 3.33, 3.27, 3.23, 3.16, 3.13]
    assert k(dict.fromkeys(STR_COUNTS[:-1], 3.08)) == known
    unknown = {4: 10.2, 5: 7.17, 6: 5.89, 8: 4.78, 20: 3.55, 30: 3.38}
    assert k(unknown) == [11.40, 7.85, 6.36, 5.07, 3.64, 3.44]


def test_reference_factors():
    assert [round(fractile_factor(n), 3) for n in (3, 5, 10)] == [3.372, 2.335, 1.923]
    assert [round(fractile_factor(n, probability=0.001), 2) for n in (5, 10)] == [7.86, 4.51]
    classical = [round(fractile_factor(n, method="classical"), 3) for n in (3, 6, 10)]
    assert classical == [3.152, 2.336, 2.104]


@pytest.mark.parametrize(("count", "probability"), [(4, 0.001), (100, 0.01), (5000, 0.001)])
def test_the_classical_value_is_under_the_true_fractile_three_times_in_four(count, probability):
    k = fractile_factor(count, probability=probability, method="classical")
    chi = stats.chi(count - 1, scale=1 / sqrt(count - 1))

    def is_under(s):
        return stats.norm.cdf((k * s + stats.norm.ppf(probability)) * sqrt(count)) * chi.pdf(s)

    confidence, _ = integrate.fixed_quad(is_under, *chi.ppf([1e-12, 1 - 1e-12]), n=100)
    assert confidence == pytest.approx(0.75, abs=1e-8)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ({"count": 1}, "freedom"),
        ({"count": 0, "freedom": inf}, "count"),
        ({"count": 5, "probability": 0.95}, "probability"),
        ({"count": 5, "method": "bayes"}, "method"),
        ({"count": inf, "freedom": 4, "method": "classical"}, "finite count"),
    ],
)
def test_bad_input_is_refused_by_name(arguments, named):
    with pytest.raises(InputError, match=named):
        fractile_factor(**arguments)
