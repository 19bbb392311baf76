from datetime import date
from xml.etree import ElementTree

import pytest
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from assessment.studies.axes import MAX_TICKS, Axis, Ruler
from assessment.studies.plots import Band, Bar, BarPlot, Limit, Line, Points, XYPlot
from tests.builders import MARKUP

sizes = st.floats(1e-12, 1e12)
values = st.lists(sizes | sizes.map(lambda size: -size) | st.just(0), min_size=1, max_size=4)


@given(values)
def test_an_axis_holds_its_data_and_has_a_few_ticks(data):
    ruler = Ruler(Axis("x"), data)
    shares = [share for share, _ in ruler.ticks()]
    assert all(0 < ruler.share(value) < 1 for value in data)
    assert 2 <= len(shares) <= MAX_TICKS + 1
    assert shares == sorted(shares)


@pytest.mark.parametrize(
    ("scale", "data", "labels"),
    [
        ("linear", [0.18, 0.4], ["0,2", "0,25", "0,3", "0,35", "0,4"]),
        ("log", [2e-4, 0.05], ["10⁻⁴", "10⁻³", "10⁻²", "10⁻¹"]),
        (
            "date",
            [date(year, 6, 1).toordinal() for year in (2020, 2023)],
            ["2021", "2022", "2023"],
        ),
    ],
)
def test_ticks_are_round_and_in_the_readers_language(scale, data, labels):
    with translation.override("lv"):
        assert [label for _, label in Ruler(Axis("x", scale), data).ticks()] == labels


@pytest.mark.parametrize(
    "plot",
    [
        XYPlot(
            description=MARKUP,
            x=Axis(MARKUP),
            y=Axis(MARKUP),
            lines=[Line(MARKUP, [0.5, 1.5], [1.5, 2.5])],
            points=[Points("Seen", [0.7], [1.7])],
            bands=[Band("Band", [0.5, 1.5], [1, 2], [2, 3])],
            y_limits=[Limit("Limit", 2.2)],
        ),
        BarPlot(
            description=MARKUP,
            axis=Axis(MARKUP),
            bars=[Bar(MARKUP, -0.37, "−0,37")],
            limits=[Limit("Limit", 0.21)],
        ),
    ],
)
def test_text_stays_text_and_a_decimal_comma_moves_nothing(plot):
    def geometry(language):
        with translation.override(language):
            drawing = ElementTree.fromstring(plot.svg())
        assert MARKUP in "".join(drawing.itertext())
        return [part.attrib for part in drawing.iter()]

    assert geometry("lv") == geometry("en-gb")
