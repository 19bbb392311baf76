from playwright.sync_api import expect

from registry.imports.jobs import SMALL_TABLE_ROWS
from tests.browser.steps import press
from tests.stack import run_command


def test_a_long_list_goes_through_the_worker(page_of, demo, tmp_path):
    # Most rows no longer exist, so that the shared demo gains only three buildings.
    rows = [
        f"{101000000 + number};{'EKS' if number < 4 else 'DEL'};Importa iela {number} (invented);"
        + ("506365,082;311958,658;x" if number == 3 else "311958,658;506365,082;x")
        for number in range(SMALL_TABLE_ROWS * 3)
    ]
    file = tmp_path / "adreses.csv"
    file.write_text("\n".join(["KODS;STATUSS;STD;Ziemeļi;KOORD_Y;Piezīme", *rows]), "cp1257")

    page = page_of("regulator", width=360)
    page.goto("/imports/buildings/")
    page.get_by_label("File", exact=True).set_input_files(file)
    press(page, "Check the file")
    page.get_by_label("Ziemeļi").select_option(label="X (north)")
    press(page, "Continue")
    expect(page.get_by_text("X and Y look swapped")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the rejected rows").click()
    assert download.value.suggested_filename == "rejected-rows.xlsx"
    press(page, "Import the buildings")
    expect(page.get_by_role("heading", level=1)).to_have_text("The import is finished")

    again = run_command(
        "import_buildings", file, "--data-dir", demo.folder, "--column", "Ziemeļi=northing"
    )
    assert again.stdout.startswith("Already registered: 3\n")
    page.goto("/?q=importa+iela")
    expect(page.get_by_role("heading", name="3 buildings")).to_be_visible()
