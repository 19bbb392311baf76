"""What a list does to the registry."""

import pytest
from django.forms.models import model_to_dict

from registry.forms import BuildingForm
from registry.imports.buildings.merging import merge
from registry.models import Building
from tests.builders import filed, finding, make_building
from tests.registry.test_building_lists import HALL, listed, read, said
from tests.stack import at_once

DESIGNATION = "01000090001001"
DESIGNATED = HALL | {"designation": DESIGNATION}
CHANGED = DESIGNATED | {"name": "Gym", "lat": "57", "Seku klase": "CC1", "year": "1972"}


def load(*rows, user=None, write=True):
    entries = read(listed(*rows))
    merge(entries, user=user, write=write)
    return entries


def outcomes(*rows, **options):
    return [entry.outcome for entry in load(*rows, **options)]


def test_a_building_is_stored_as_the_form_would_store_it(people):
    load(CHANGED | {"use": "1263"}, user=people.inspector)
    imported = Building.objects.search("gym parauga").get()
    form = BuildingForm(model_to_dict(imported), instance=imported, inspector=people.inspector)
    assert form.is_valid()
    assert (imported.light, imported.reasons, imported.restricted) == ("grey", [], False)
    assert list(people.inspector.organisation.inspected_buildings.all()) == [imported]
    twin = BuildingForm(
        model_to_dict(imported) | {"cadastral_designation": ""}, inspector=people.inspector
    )
    assert list(twin.errors) == ["name"]


def test_a_check_writes_nothing(db):
    assert outcomes(HALL, write=False) == ["new"]
    assert not Building.objects.exists()


def test_a_building_is_known_again_with_no_id_whoever_entered_it(people):
    make_building(name="Cēsu skola", address="Parauga iela 1", latitude=56.9501, longitude=24.11)
    rows = HALL, HALL | {"name": "CESU SKOLA"}
    assert outcomes(*rows) == ["new", "updated"]
    assert outcomes(*rows, user=people.inspector) == ["unchanged"] * 2
    assert Building.objects.count() == 2


def test_row_numbers_do_not_join_two_lists(db):
    load(HALL | {"id": "1"})
    assert outcomes(HALL | {"name": "Gym", "id": "1"}) == ["new"]


def test_a_namesake_far_away_is_neither_moved_nor_added(db):
    load(HALL)
    (entry,) = load(HALL | {"lat": "57.05"})
    assert (entry.outcome, "11.1 km away" in said(entry)) == ("faulty", True)
    assert Building.objects.get().latitude == 56.95


def test_designations_tell_namesakes_apart(db):
    load(HALL)
    rows = DESIGNATED, HALL | {"designation": "01000090001002"}
    assert outcomes(*rows) == ["updated", "new"]
    assert outcomes(*rows) + outcomes(HALL) == ["unchanged"] * 3


def test_the_address_file_follows_its_codes_and_keeps_a_given_name(db):
    row = {"KODS": "101000001", "STATUSS": "EKS", "STD": "Iela 1, Rīga", "DD_N": "57", "DD_E": "25"}
    load(row)
    assert outcomes(row | {"STD": "Gatve 1, Rīga"}) == ["updated"]
    building = Building.objects.search("gatve").get(name="Gatve 1")
    building.name = "School"
    building.save()
    assert outcomes(row | {"STD": "Gatve 1, Rīga"}) == ["unchanged"]


@pytest.mark.parametrize(
    ("role", "may"), [("regulator", True), ("inspector", True), ("other_inspector", False)]
)
def test_who_may_update(people, role, may):
    load(DESIGNATED | {"use": "1263"}, user=people.inspector)
    (entry,) = load(CHANGED | {"use": ""}, user=getattr(people, role))
    building = Building.objects.get()
    assert (building.name, building.use) == ("Gym" if may else "Hall", "1263")
    assert "Name, Latitude" in said(entry)


def test_a_surveyed_building_only_has_its_gaps_filled(people):
    load(DESIGNATED)
    filed(Building.objects.get(), people.inspector, findings=[finding("RF3")])
    before = Building.objects.values().get()
    (entry,) = load(CHANGED, user=people.regulator)
    assert Building.objects.values().get() == before | {"year_built": 1972}
    assert (before["light"], "Consequence class" in said(entry)) == ("red", True)


@pytest.mark.parametrize("row", [CHANGED, DESIGNATED, HALL])
def test_a_restricted_building_is_not_shown_changed_or_doubled(people, row):
    load(DESIGNATED)
    Building.objects.update(restricted=True, added_by=people.inspector)
    before = Building.objects.values().get()
    (entry,) = load(row, user=people.inspector)
    assert (entry.outcome, entry.remarks) == ("unchanged", [])
    assert Building.objects.values().get() == before


@pytest.mark.django_db(transaction=True)
def test_two_imports_at_once_make_no_twins():
    rows = [HALL | {"name": f"Hall {number}"} for number in range(300)]
    batches = [read(listed(*rows)) for _ in range(2)]
    at_once(*(lambda batch=batch: merge(batch, user=None, write=True) for batch in batches))
    assert Building.objects.count() == 300
