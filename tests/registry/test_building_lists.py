"""Reading a list of buildings, with no database. All the buildings are invented."""

import io
import json
from datetime import date

import pytest
from django.core.exceptions import ValidationError
from hypothesis import given, settings
from hypothesis import strategies as st
from pyproj import Transformer

from registry.country import LATVIA
from registry.imports.buildings.layout import BUILDINGS
from registry.imports.buildings.reading import read_buildings
from registry.tables import Table
from tests.workbooks import WRITERS, Failure

HALL = {"name": "Hall", "address": "Parauga iela 1", "lat": "56.95", "lon": "24.11"}
RIGA = pytest.approx((56.9512, 24.104642), abs=2e-6)


def read(content):
    table = Table(io.BytesIO(content.encode() if isinstance(content, str) else content), BUILDINGS)
    table.assign()
    return [entry for batch in read_buildings(table) for entry in batch]


def listed(*rows):
    return "\n".join(["\t".join(rows[0]), *("\t".join(row.values()) for row in rows)])


def place(entry):
    return entry.values["latitude"], entry.values["longitude"]


def said(entry):
    return " ".join(remark.message for remark in entry.remarks)


@pytest.mark.parametrize("write", WRITERS)
def test_a_workbook_as_an_office_keeps_it(write):
    headings = ["Nosaukums", "Kadastra apzīmējums", "Adrese", "KOORD_X", "KOORD_Y", "Gads"]
    rows = [
        ["Skola", 1000090001001, "Parauga iela 1", 311958.658, 506365.082, 1986],
        ["Klubs", "", "Parauga iela 2", 313036, 508074, date(1972, 9, 1)],
        ["Pirts", Failure("#REF!"), "Parauga iela 3", 313036, 508074, ""],
    ]
    school, club, baths = read(write({"Ēkas": [["Saraksts"], [], headings, *rows]}))
    assert (school.values["cadastral_designation"], place(school)) == ("01000090001001", RIGA)
    assert (school.outcome, "leading zero" in said(school)) == ("", True)
    assert (club.values["cadastral_designation"], club.values["year_built"]) == ("", 1972)
    assert club.values["consequence_class"] == ""
    assert (baths.outcome, "#REF!" in said(baths)) == ("faulty", True)


def test_names_and_addresses_are_composed_from_their_parts():
    north, south = read(
        "id,clinic_name,site_name,lat,lon,street,house_number,postcode,city,cc\n"
        "1,Parauga klīnika,Ziemeļi,56.95,24.11,Rīgas iela,19/21,LV-1004,Rīga,LV\n"
        '2,Parauga klīnika,,56.92,24.37,"Novads, Ciems",,LV-2118,,LV'
    )
    assert north.values["name"] == "Parauga klīnika, Ziemeļi"
    assert north.values["address"] == "Rīgas iela 19/21, Rīga, LV-1004"
    assert (south.values["address"], south.outcome) == ("Novads, Ciems, LV-2118", "")


@pytest.mark.parametrize("quote", '"#')
def test_the_state_address_file_gives_only_what_exists(quote):
    standing, gone = read(
        '"KODS";"STATUSS";"NOSAUKUMS";"STD";"KOORD_X";"KOORD_Y";"DD_N";"DD_E"\n'
        '"101000001";"EKS";"1";"Parauga iela 1, Rīga";"311958.658";"506365.082";"";""\n'
        '"101000002";"DEL";"2";"Parauga iela 2, Rīga";"";"";"";""'.replace('"', quote)
    )
    assert (standing.values["name"], standing.values["source_id"]) == (
        "Parauga iela 1",
        "101000001",
    )
    assert (place(standing), gone.outcome, gone.remarks) == (RIGA, "not_existing", [])


@pytest.mark.parametrize("write", WRITERS)
def test_the_state_address_file_saved_from_a_spreadsheet(write):
    rows = [
        ["KODS", "STATUSS", "FOR_BUILD", "STD", "DD_N", "DD_E"],
        ["101000001", "EKS", "N", "Parauga iela 1", "56.9512", "24.104642"],
        ["101000002", "EKS", "Y", "Parauga iela 2", "56.95", "24.1"],
        ["101000003", "", "N", "Parauga iela 3", "56.95", "24.1"],
    ]
    house, plot, unknown = read(write({"A": [[f"#{cell}#" for cell in row] for row in rows]}))
    assert (house.values["address"], place(house)) == ("Parauga iela 1", RIGA)
    assert (house.outcome, plot.outcome, unknown.outcome) == ("", "not_existing", "faulty")


def test_a_municipality_s_headings():
    (entry,) = read(
        "Nr.;Objekts;Iela;Nr.;Kadastra numurs;Ēkas kadastra apzīmējums;Koordinātas (LKS-92);\n"
        ";;;;;;X;Y\n1;2;3;4;5;6;7;8\n"
        "1;Skola;Parauga iela;12;01000090001;01000090001001;311958,658;506365,082"
    )
    assert (entry.values["name"], entry.values["address"]) == ("Skola", "Parauga iela 12")
    assert (entry.values["cadastral_designation"], place(entry)) == ("01000090001001", RIGA)


def test_the_address_is_not_the_legal_one():
    (entry,) = read("Ēka;Juridiskā adrese;Faktiskā adrese;lat;lon\nSkola;A 1;B 2;56.95;24.11")
    assert entry.values["address"] == "B 2"


def test_code_and_status_mean_nothing_in_another_list():
    (entry,) = read(listed(HALL | {"Kods": "1", "Statuss": "Ekspluatācijā"}))
    assert (entry.outcome, entry.values["source_id"]) == ("", "")


@pytest.mark.parametrize(
    "columns",
    [
        {"Platums": "56,9512", "Garums": "24,104642"},
        {"lat": "56°57'04.32\"N", "lon": "24° 6′ 16,71″"},
        {"X": "311 958,658", "Y": "506 365,082"},
        {"X (LKS-92)": "6311958.658", "Y (LKS-92)": "506365.082"},
        {"X": "24.104642", "Y": "56.9512"},
        {"X (LKS-2020), m": "311958.658", "Y (LKS-92 TM)": "506365.082"},
        {"N": "311958.658", "Y (EPSG:3059)": "506365.082"},
        {"Latitude (decimal degrees)": "56.9512", "Longitude (E)": "24.104642"},
        {"Garums, m": "24.5", "Platums, m": "57", "X": "311958.658", "Y": "506365.082"},
        {"Ziemeļu platums": "56°57′04,32″ Z", "Austrumu garums": "24°06′16,71″ A"},
        {"Platums": "12", "Garums": "30", "X": "311958.658", "Y": "506365.082"},
        {"geometry": "POINT Z (506365.082 311958.658 9)"},
        {"WKT": "POLYGON ((24.104642 56.95,24.1 56.9518,24.109284 56.9518,24.104642 56.95))"},
        {"Koordinātas": "56.9512, 24.104642"},
        {"WKT": "POINT (24.104642 56.9512)"},
    ],
)
def test_a_place_however_it_is_given(columns):
    assert place(read(listed({"name": "Hall", "address": "Iela 1"} | columns))[0]) == RIGA


@settings(max_examples=40)
@given(st.sampled_from(LATVIA.towns), st.sampled_from([3059, 10306]), st.floats(-0.01, 0.01))
def test_a_point_on_either_grid_comes_back(town, grid, offset):
    point = town.latitude + offset, town.longitude + offset
    x, y = Transformer.from_crs(4326, grid).transform(*point)
    (entry,) = read(f"name;address;X;Y\nHall;Iela 1;{x:.3f};{y:.3f}")
    assert place(entry) == pytest.approx(point, abs=1e-5)


def test_a_swap_that_stays_in_the_country_is_shown_by_the_other_rows():
    west, capital = "West;Iela 1;355000;365000", "Capital;Iela 2;506365;311958"
    assert read(f"name;address;X;Y\n{west}")[0].outcome == ""
    assert all("swapped" in said(entry) for entry in read(f"name;address;X;Y\n{west}\n{capital}"))


@pytest.mark.parametrize(
    "point",
    [(57.777, 26.015), (57.748, 22.59), (56.16, 21.03), (55.68, 26.6), (56.39, 28.17)],
    ids=["Valka", "Kolka", "Pape", "Demene", "Zilupe"],
)
def test_the_edges_of_the_country_are_inside(point):
    assert read(listed(HALL | {"lat": str(point[0]), "lon": str(point[1])}))[0].outcome == ""


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"lat": "24.11", "lon": "56.95"}, "look swapped"),
        ({"lat": "55.93", "lon": "23.31"}, "outside Latvia"),  # Šiauliai
        ({"lat": "57.84", "lon": "27.02"}, "outside Latvia"),  # Võru
        ({"lat": "57.5", "lon": "23.7"}, "outside Latvia"),  # the Gulf of Riga
        ({"lat": "1e999", "lon": "1e999"}, "outside Latvia"),
        ({"X": "378500", "Y": "585500"}, "km apart"),
        ({"lat": "", "WKT": "POINT (24.1)"}, "two numbers"),
        ({"lon": ""}, "Both coordinates"),
        ({"name": ""}, "required"),
        ({"name": "x" * 201}, "at most 200"),
        ({"designation": "9,601E+13"}, "rounded by a spreadsheet"),
        ({"designation": "96010000000000"}, "rounded by a spreadsheet"),
        ({"designation": "01000090001"}, "land parcel"),
        ({"year": "2999"}, "not in the future"),
        ({"year": "1905-05-25"}, "may be the year 1972"),
        ({"use": "9999"}, "valid choice"),
        ({"Seku klase": "CC4"}, "valid choice"),
    ],
)
def test_a_rejection_names_its_cause(changes, message):
    (entry,) = read(listed(HALL | changes))
    assert (entry.outcome, message in said(entry)) == ("faulty", True)


@pytest.mark.parametrize(
    ("changes", "field", "value"),
    [
        ({"year": "01.09.1972."}, "year_built", 1972),
        ({"year": "1972. gads"}, "year_built", 1972),
        ({"year": "1972. gada 1. septembris"}, "year_built", 1972),
        ({"year": "Friday, September 1, 1972"}, "year_built", 1972),
        ({"year": "1st Sep 1972"}, "year_built", 1972),
        ({"year": "19720901"}, "year_built", 1972),
        ({"use": "Skolas un universitātes (1263)"}, "use", "1263"),
        ({"designation": "0100-009-0001-001"}, "cadastral_designation", "01000090001001"),
        ({"year": "0"}, "year_built", None),
        ({"year": "nav"}, "year_built", None),
        ({"use": "12630101"}, "use", "1263"),
        ({"use": "school"}, "use", "1263"),
        ({"Seku klase": "cc 3"}, "consequence_class", "CC3"),
        ({"designation": '="01000090001001"'}, "cadastral_designation", "01000090001001"),
    ],
)
def test_usual_spellings(changes, field, value):
    assert read(listed(HALL | changes))[0].values[field] == value


@pytest.mark.parametrize(
    ("column", "text"),
    [
        *(("year", text) for text in ("1960-1972", "1972/73", "pirms 1940", "01.09.72", "26543")),
        ("use", "Izglītība"),
    ],
)
def test_an_unclear_year_or_use_is_left_out_with_a_warning(column, text):
    (entry,) = read(listed(HALL | {column: text}))
    assert (entry.outcome, entry.values["year_built"], entry.values["use"]) == ("", None, "")
    assert text in said(entry)


def test_a_repeat_names_the_row_that_it_repeats():
    one, two = ({"designation": f"0100009000100{digit}"} for digit in "12")
    other, bare = HALL | {"name": "Other"} | one, HALL | {"name": "HALL", "designation": ""}
    entries = read(listed(HALL | one, HALL | two, other, bare))
    assert [entry.outcome for entry in entries] == ["", "", "faulty", "faulty"]
    assert all("repeats row 2" in said(entry) for entry in entries[2:])


def test_a_shifted_row_is_rejected_alone():
    shifted, sound = read("name,address,lat,lon\nA,Iela 1, Rīga,56.9,24.1\nB,Iela 2,56.9,24.1")
    assert ("more values" in said(shifted), sound.outcome) == (True, "")


def test_geojson_points_outlines_and_grid_coordinates():
    x, y = 24.104642, 56.9512
    ring = [[x - 0.001, y], [x, y + 0.001], [x + 0.001, y], [x, y - 0.001], [x - 0.001, y]]
    geometries = [
        {"type": "Point", "coordinates": [x, y, 12]},
        {"type": "MultiPolygon", "coordinates": [[ring]]},
        {"type": "Point", "coordinates": [506365.082, 311958.658]},
        None,
    ]
    features = [
        {"geometry": geometry, "properties": {"name": f"Hall {at}", "adrese": "Iela 1", "lat": 0}}
        for at, geometry in enumerate(geometries)
    ]
    text = json.dumps({"type": "FeatureCollection", "features": features})
    *placed, unplaced = read(text)
    assert [place(entry) for entry in placed] == [RIGA] * 3
    assert (unplaced.row.number, unplaced.outcome) == (4, "faulty")
    with pytest.raises(ValidationError, match="not valid JSON"):
        read(text[:-20])


@pytest.mark.parametrize("code", [4326, 3059, 10306, 3857, 32634])
def test_geojson_is_read_in_the_system_that_it_names(code):
    point = Transformer.from_crs(4326, code, always_xy=True).transform(21.01, 56.51)
    feature = {"geometry": {"type": "Point", "coordinates": point}, "properties": {"adrese": "A"}}
    crs = {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{code}"}}
    text = json.dumps({"features": [feature], "crs": crs})
    assert place(read(text)[0]) == pytest.approx((56.51, 21.01), abs=1e-5)
    with pytest.raises(ValidationError, match="999999” is not known"):
        read(text.replace(f"::{code}", "::999999"))
