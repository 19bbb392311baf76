"""Studies as an inspector makes them, against the real worker."""

from playwright.sync_api import expect

from assessment.studies.kinds import all_kinds
from tests.assessment.studies.builders import SCHOOL, example
from tests.browser.steps import file_of, file_survey, press, submit

SHOWCASE = 302


def enter(page, name, value):
    control = page.locator(f'[name="{name}"]')
    kind = control.first.evaluate("control => control.type")
    if kind == "radio":
        page.locator(f'[name="{name}"][value="{value}"]').check()
    elif kind == "select-one":
        control.select_option(value)
    else:
        control.fill(str(value))


def enter_rows(page, name, rows):
    table = page.locator(f"#id_{name}")
    if table.locator(".add").count():
        for _ in range(table.locator(".row").count()):
            table.locator(".remove").first.click()
    for row in rows:
        cells = dict(row)
        if table.locator(".add").count():
            table.locator(".add").click()
            first = table.locator(".row").last.locator("[name]").first
        else:
            first = table.locator(f'[type=hidden][value="{cells.pop("name")}"]')
        prefix = first.get_attribute("name").rpartition("-")[0]
        for column, value in cells.items():
            enter(page, f"{prefix}-{column}", value)


def fill_in(page, kind):
    for name, field in all_kinds()[kind].form.base_fields.items():
        value = example(kind)["inputs"].get(name)
        if hasattr(field, "columns") and value:
            rows = (row.values() if isinstance(row, dict) else [row] for row in value)
            enter(page, name, "\n".join("; ".join(map(str, row)) for row in rows))
        elif isinstance(value, list):
            enter_rows(page, name, value)
        elif value is not None:
            enter(page, name, value)


def run(page):
    press(page, "Run the study")
    expect(page.locator("[data-outcome]")).to_be_visible()
    return int(page.url.split("/")[-2])


def new_school(page, demo, name):
    values = {"name": name, "address": "Parauga iela 1 (invented)", "year_built": "1975"}
    path = submit(page, "/buildings/add/", values | {"latitude": "56.5", "longitude": "25.5"})
    building, token = int(path.split("/")[-2]), demo.logins["inspector"]["token"]
    for survey in SCHOOL:
        pk = demo.api("surveys/", token=token, body=survey | {"building": building})["id"]
    page.goto(f"/surveys/{pk}/")
    expect(page.locator("#levels")).to_be_visible()
    return building


def test_each_kind_runs_from_its_form_to_the_result_of_its_example(page_of, demo, subtests):
    page, token = page_of("inspector"), demo.logins["inspector"]["token"]
    building = new_school(page, demo, "Studied school (invented)")
    samples = demo.api(f"studies/?building={SHOWCASE}", token=token)["results"]
    assert {sample["kind"] for sample in samples} == all_kinds().keys()
    for sample in samples:
        with subtests.test(kind=sample["kind"]):
            page.goto(f"/buildings/{building}/studies/")
            page.locator(".kinds").get_by_role("link", name=sample["title"], exact=True).click()
            if all_kinds()[sample["kind"]].subject.takes_element:
                page.get_by_role("link", name=sample["element"] or "None of these").click()
            page.wait_for_load_state()
            fill_in(page, sample["kind"])
            made = demo.api(f"studies/{run(page)}/", token=token)
            assert (made["inputs"], made["outcome"]) == (sample["inputs"], sample["outcome"])
            expect(page.locator("[data-outcome]")).to_contain_text(sample["verdict"][0])
            expect(page.locator("figure svg").first).to_be_visible()


def test_an_uploaded_test_result_is_carried_into_a_new_revision(page_of, demo):
    page = page_of("inspector")
    new_school(page, demo, "Tested school (invented)")
    row = page.locator("#levels").get_by_role("row", name="Basement columns")
    row.get_by_role("link", name="Test the material").click()
    inputs = dict(example("material_tests")["inputs"])
    cores = "\n".join(["Stiprība", *map(str, inputs.pop("results"))]).replace(".", ",")
    for name, value in inputs.items():
        enter(page, name, value)
    page.get_by_label("Or read them from a file").set_input_files(
        file_of("cores.csv", cores.encode("cp1257"))
    )
    expect(page.get_by_text("Rows read from the file: 8.")).to_be_visible()
    study = run(page)

    press(page, "Carry it into the survey")
    file_survey(page, "File the correction")
    expect(row).to_contain_text(f"Level 3: measured propertiesStudy {study}")
    expect(page.get_by_text(f"Values from study {study}").last).to_be_visible()
