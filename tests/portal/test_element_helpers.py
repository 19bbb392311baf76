import re

import pytest
from django.urls import reverse

from inspections.drafts import open_draft
from inspections.forms.element_helpers import ELEMENTS
from inspections.models import ElementRole

FRAME = {"bays_along": 5, "bays_across": "2,5", "storeys": 7.5, "units_along": 2, "units_across": 2}
PLACE = FRAME | {"storey": 1, "share": "50%", "span": 1}
LOADS = {"precast": "3,44", "finishes": 3.2, "imposed": 10}


@pytest.fixture
def ask(browser_of, people, building):
    draft = open_draft(building=building, inspector=people.inspector)
    client = browser_of(people.inspector)

    def post(route, values, language="en-gb"):
        url = reverse(route, args=[draft.pk])
        return client.post(url, values, headers={"Accept-Language": language}).json()

    return post


def test_the_thesis_s_frame_is_proposed_with_no_warning(ask):
    expected = {
        "corner_column": "30 375 0.08",
        "bracing": "187.5 375 0.5",
        "long_tie": "25 375 0.0667",
    }
    for element, figures in expected.items():
        reply = ask("propose-weight", PLACE | {"element": element})
        assert "{collapse_volume} {total_volume} {weight}".format(**reply["values"]) == figures
        assert "typical range" not in reply["html"]


def test_an_unusual_weight_is_pointed_out(ask):
    reply = ask("propose-weight", PLACE | {"element": "inner_column", "bays_along": 50})
    assert "0.032 is outside 0.15 to 0.5" in reply["html"]


def test_each_drawing_shades_the_share_that_falls_in_any_language(ask):
    def extent(path):
        numbers = [float(number) for number in re.split("[ML ]+", path.strip("MZ"))]
        return [max(axis) - min(axis) for axis in (numbers[::2], numbers[1::2])]

    for element in ELEMENTS:
        reply = ask("propose-weight", PLACE | {"element": element, "storey": 3, "share": 100}, "lv")
        fallen, grid = (
            [extent(path) for path in re.findall(f'class="{part}" d="(.*?)"', reply["html"])]
            for part in ("fallen", "grid")
        )
        area, height = fallen[0][0] * fallen[0][1], fallen[1][1]
        shaded = area / (grid[0][0] * grid[0][1]) * height / grid[1][1]
        assert shaded == pytest.approx(float(reply["values"]["weight"].replace(",", ".")), rel=0.02)
        assert reply["values"]["role"] in ElementRole.values


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"storey": 9}, "storey"),
        ({"storeys": "tall"}, "storeys"),
        ({"element": "inner_column", "bays_across": 1}, "element"),
        ({"element": "edge_column", "bays_across": 1, "bays_along": 1}, "element"),
        ({"element": "bracing", "share": 0.5}, "share"),
        ({"element": "roof_truss", "span": 3}, "span"),
    ],
)
def test_an_impossible_place_is_marked_at_its_field(ask, changes, field):
    reply = ask("propose-weight", PLACE | {"element": "slab"} | changes)
    assert (list(reply), list(reply["errors"])) == (["errors"], [field])


def test_a_resistance_is_estimated_only_with_no_overload_seen(ask):
    assert ask("estimate-resistance", LOADS | {"overload": "no"})["values"] == {
        "resistance": "26.59",
        "estimated_from": "precast=3.44; finishes=3.2; imposed=10",
    }
    for values in (LOADS, LOADS | {"overload": "yes"}, {"overload": "no", "snow": 0}):
        assert list(ask("estimate-resistance", values)) == ["errors"]


def test_an_estimate_is_never_an_ambiguous_number(ask):
    reply = ask("estimate-resistance", {"overload": "no", "imposed": "0,6525"}, "lv")
    assert reply["values"]["resistance"] == "1,0440"
