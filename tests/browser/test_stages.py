"""A building's story on a phone: a danger, its correction, its repair, and a withdrawal."""

from playwright.sync_api import expect

from tests.browser.steps import (
    answer_stage_one,
    file_of,
    file_survey,
    fill_finding,
    finding_row,
    go_to,
    open_new_building,
    press,
)
from tests.builders import blank_pdf


def test_stages_corrections_follow_up_and_withdrawal(page_of):
    page = page_of("inspector", width=360)
    building = open_new_building(page, "Hall with a story (invented)")
    light = page.locator(".verdict h2").first
    stages = page.get_by_role("navigation", name="Stages")

    # The form says what is missing, and leads there.
    press(page, "Start a survey")
    expect(stages.get_by_role("link", name="Visual survey")).to_contain_text("Missing: 12")
    go_to(page, "Check and file")
    expect(stages.locator("[aria-current]")).to_contain_text("Not ready")
    page.get_by_role("link", name="Consequence class", exact=True).click()
    expect(page.get_by_label("Consequence class")).to_be_focused()
    page.get_by_label("Consequence class").select_option("CC2")
    answer_stage_one(page, "2020-03-04")
    expect(stages.get_by_role("link", name="Visual survey")).to_contain_text("Missing: 6")
    page.get_by_role("group", name="Drawings").get_by_label("Add PDF").set_input_files(
        file_of("plan.pdf", blank_pdf())
    )

    # A danger is filed without waiting for the half-written stage 2.
    go_to(page, "Elements")
    page.get_by_label("Structural scheme").fill("A precast frame")
    go_to(page, "Visual survey")
    fill_finding(finding_row(page, 1), "RF3", "A crushed column")
    expect(page.locator("#stage-1").get_by_text("Action comes first.")).to_be_visible()
    page.get_by_role("link", name="File stage 1 alone").click()
    press(page, "File the survey")
    expect(light).to_have_text("Red: dangerous")
    expect(page.get_by_role("link", name="plan.pdf")).to_be_visible()

    # The rest goes on as a correction, which shows its difference before and after filing.
    press(page, "Continue your draft")
    finding_row(page, 1).get_by_label("What was found").fill("A crushed column at axis B")
    go_to(page, "Check and file")
    expect(page.locator(".differences")).to_contain_text("A crushed column at axis B")
    press(page, "File the correction")
    expect(page.get_by_role("heading", name="What this correction changed")).to_be_visible()
    expect(page.locator(".differences")).to_contain_text("A precast frame")

    # The next survey must say what became of the finding.
    page.goto(f"/buildings/{building}/")
    press(page, "Start from the survey of 4 March 2020")
    answer_stage_one(page, "2021-03-04")
    file_survey(page)
    page.locator(".problems").get_by_role("link", name="Say whether it is repaired").click()
    finding_row(page, 1).get_by_label("Repaired").check()
    expect(page.get_by_text("Say whether it is repaired")).to_have_count(0)
    go_to(page, "Check and file")
    page.get_by_label("The earlier warning that this survey lifts").check()
    press(page, "File the survey")
    expect(light).to_have_text("Green: satisfactory")

    page.get_by_role("link", name="Withdraw").click()
    page.get_by_label("Reason for the withdrawal").fill("That was the hall next door")
    press(page, "Withdraw the survey")
    expect(page.get_by_text("This survey is withdrawn.")).to_be_visible()
    expect(light).to_have_text("Red: dangerous")
