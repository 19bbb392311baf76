import numpy as np
import pytest
from scipy import optimize, stats

from reliability import InputError
from reliability.monitoring import fit_trend, forecast_crossing


def noisy_line(rng, count, rate):
    times = np.sort(rng.uniform(0, 10, count))
    return times, 1 + rate * times + rng.normal(0, 0.1, count)


@pytest.mark.parametrize("count", [3, 8, 2000])
def test_the_line_is_that_of_linregress(count):
    times, values = noisy_line(np.random.default_rng(count), count, 0.2)
    trend, other = fit_trend(times[::-1], values[::-1]), stats.linregress(times, values)
    assert (trend.rate, trend.rate_error, trend.at(0)) == pytest.approx(
        (other.slope, other.stderr, other.intercept)
    )
    student = stats.t.ppf(0.95, count - 2)
    assert trend.rate_margin() == pytest.approx(student * other.stderr)
    assert trend.margin(0) == pytest.approx(
        student * np.hypot(trend.scatter, other.intercept_stderr)
    )


@pytest.mark.parametrize("rate", [0.3, 0.01, 0, -0.01, -0.3])
def test_the_earliest_time_is_where_the_band_meets_the_threshold(rate):
    times = np.arange(8.0)
    values = 1 + rate * times + [0.1, -0.1, -0.1, 0.1, 0.1, -0.1, -0.1, 0.1]
    forecast = forecast_crossing(times, values, threshold=5)
    trend = forecast.trend
    root = optimize.brentq(lambda time: abs(trend.at(time)) + trend.margin(time) - 5, 7, 1e4)
    assert forecast.earliest == pytest.approx(root)
    assert forecast.expected == (pytest.approx((np.sign(rate) * 5 - 1) / rate) if rate else None)


def test_a_fall_counts_only_if_either_direction_does():
    falling = {"times": [0, 1, 2, 3], "values": [4, 3, 2, 1], "threshold": 5}
    assert forecast_crossing(**falling).expected == pytest.approx(9)
    forecast = forecast_crossing(**falling, either_direction=False)
    assert (forecast.expected, forecast.earliest) == (None, None)


def test_two_readings_give_a_line_but_no_uncertainty():
    forecast = forecast_crossing([0, 2], [1, 2], threshold=3, resolution=0.1)
    assert (forecast.expected, forecast.earliest) == (4, None)
    assert (forecast.trend.rate_error, forecast.trend.margin(3)) == (None, None)


def test_readings_with_no_scatter_are_still_uncertain_by_their_rounding():
    flat = {"times": [0, 1, 2], "values": [0.1] * 3, "threshold": 0.3}
    exact, rounded = forecast_crossing(**flat), forecast_crossing(**flat, resolution=0.1)
    assert (exact.trend.rate, exact.trend.scatter, exact.expected, exact.earliest) == (
        0,
        0,
        None,
        None,
    )
    reach = stats.norm.ppf(0.95) * 0.1 / 12**0.5
    assert rounded.earliest == pytest.approx(1 + (2 * ((0.2 / reach) ** 2 - 4 / 3)) ** 0.5)


def test_a_line_that_is_past_the_threshold_gives_the_last_time():
    forecast = forecast_crossing([0, 1, 2], [0, 2.8, 2.9], threshold=3)
    assert (forecast.expected, forecast.earliest) == (2, 2)


def test_repeats_add_no_certainty_and_the_largest_counts():
    times, values = [0, 1, 2, 3], [-1, -1.3, -1.4, -1.6]
    repeated = forecast_crossing([*times, *times, 3], [*values, *values, 0.5], threshold=3)
    assert repeated == forecast_crossing(times, values, threshold=3)


@pytest.mark.parametrize("sign", [1, -1])
def test_after_a_bend_the_recent_rate_is_used(sign):
    times = np.arange(20.0)
    values = sign * (1 + 0.01 * times + 0.2 * np.maximum(0, times - 15))
    forecast = forecast_crossing(times, values, threshold=3)
    assert forecast.is_speeding_up
    assert (forecast.trend.rate, forecast.expected) == pytest.approx((sign * 0.21, 5 / 0.21))


@pytest.mark.parametrize("count", [3, 4, 5, 6, 12, 2000])
def test_a_curve_is_followed_to_its_last_chord(count):
    times = np.linspace(0, 1, count)
    forecast = forecast_crossing(times, times**2, threshold=2)
    assert forecast.expected == pytest.approx(1 + 1 / (1 + times[-2]))


def test_growth_that_slows_keeps_the_whole_line():
    times = np.arange(12.0)
    assert not forecast_crossing(times, np.sqrt(times), threshold=9).is_speeding_up


def test_steady_growth_is_seldom_misjudged():
    rng = np.random.default_rng(1)
    forecasts = [forecast_crossing(*noisy_line(rng, 12, 0.2), threshold=5) for _ in range(300)]
    allowed = stats.binom.ppf(0.99, 300, 0.05)
    assert sum(forecast.earliest > 20 for forecast in forecasts) <= allowed
    assert sum(forecast.is_speeding_up for forecast in forecasts) <= allowed


def test_errors_that_follow_each_other_count_as_fewer_readings():
    times = np.arange(730.0)
    seasons = np.cos(2 * np.pi * times / 365)
    plain, wary = (fit_trend(times, seasons, serial_correlation=flag) for flag in (False, True))
    assert wary.independent_count == 3
    assert wary.rate_error == pytest.approx(plain.rate_error * (730 / 3) ** 0.5)


@pytest.mark.parametrize("seed", range(20))
def test_order_sign_and_units_change_nothing_and_a_bend_never_delays(seed):
    rng = np.random.default_rng(seed)
    times, values = noisy_line(rng, 3 + seed, 0.1)
    values += rng.uniform(-0.02, 0.03) * times**2
    forecast, order = forecast_crossing(times, values, threshold=9), rng.permutation(times.size)
    other = forecast_crossing(7e5 + 365 * times[order], -1e-3 * values[order], threshold=9e-3)
    assert (other.expected - 7e5) / 365 == pytest.approx(forecast.expected)
    line = stats.linregress(times, values)
    assert forecast.expected <= (np.sign(line.slope) * 9 - line.intercept) / line.slope + 1e-9
    assert times[-1] <= (forecast.earliest or forecast.expected) <= forecast.expected


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"times": [1, 1]}, "two different times"),
        ({"times": [1]}, "1 times but 2 values"),
        ({"times": []}, "at least one"),
        ({"values": [1, np.nan]}, "values must each be"),
        ({"values": ["wide", 1]}, "list of numbers"),
        ({"threshold": 0}, "threshold"),
        ({"resolution": -1}, "resolution"),
        ({"confidence": 95}, "confidence"),
    ],
)
def test_bad_input_is_refused_by_name(change, cause):
    with pytest.raises(InputError, match=cause):
        forecast_crossing(**{"times": [0, 1], "values": [1, 2], "threshold": 3} | change)
