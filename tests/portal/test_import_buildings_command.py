import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.management import CommandError, call_command

from tests.stack import run_command, scratch_folder

LIST = "name,address,lat,lon\nInvented hall,Parauga iela 1,56.95,24.11\n"


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "list.csv"
    path.write_text(LIST)
    return path


def test_a_check_reports_by_row_and_column_with_no_database(file, capsys):
    file.write_text(LIST + "Swapped,Parauga iela 2,24.11,56.95\n")
    with pytest.raises(CommandError, match="Rows with errors: 1 of 2"):
        call_command("import_buildings", file, "--check", "--json")
    report = json.loads(capsys.readouterr().out)
    (building,), (error,) = report["buildings"], report["errors"]
    assert (building["name"], building["latitude"]) == ("Invented hall", 56.95)
    assert (error["row"], error["column"], report["warnings"]) == (3, "lat", [])


def test_a_refused_file_still_gives_json_and_an_option_mends_it(file, capsys):
    file.write_text(LIST.replace("address", "Anschrift"))
    with pytest.raises(CommandError, match=r"missing: address.*--column"):
        call_command("import_buildings", file, "--check", "--json")
    assert "missing" in json.loads(capsys.readouterr().out)["errors"][0]["message"]
    call_command("import_buildings", file, "--check", "--column", "anschrift=address")
    assert capsys.readouterr().out == "Valid: 1\n"


def test_two_imports_into_a_folder_that_is_not_being_served(file):
    with scratch_folder() as folder, ThreadPoolExecutor() as pool:
        arguments = ["import_buildings", file, "--data-dir", folder / "data"]
        runs = list(pool.map(lambda _: run_command(*arguments), range(2)))
        assert not list(folder.glob("data/postgres/data/postmaster.pid"))
    assert sorted(run.stdout for run in runs) == ["Already registered: 1\n", "New: 1\n"]
