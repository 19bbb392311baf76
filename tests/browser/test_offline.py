"""No lost work: with no signal, with an expired login, and in two places at once."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import (
    expect_state,
    file_of,
    file_survey,
    fill_finding,
    finding_row,
    go_to,
    open_new_building,
    press,
    sign_in,
    start_survey,
)
from tests.builders import pdf_images, pdf_text, photo

ON_DEVICE = """async () => [
  ...(await indexedDB.databases()).map(({ name }) => name), ...(await caches.keys()),
  ...Object.keys(localStorage), ...Object.keys(sessionStorage),
]"""


@pytest.fixture
def page(page_of, request):
    """A phone with a new draft open, once the device holds it."""
    page = page_of("inspector", width=360)
    open_new_building(page, request.node.name[:100])
    start_survey(page, "2024-05-06")
    expect_state(page, "saved")
    expect(page.locator("#survey[data-works-offline]")).to_be_attached()
    return page


def notes(page):
    return page.get_by_label("Past alterations")


def keep_offline_while_leaving(page):
    """Chromium's offline mode can let out what a page sends as it unloads."""
    page.evaluate("() => { window.fetch = () => Promise.reject(new TypeError('Offline')); }")


def test_a_finding_with_photos_from_a_basement_reaches_the_report(page, page_of):
    desk = page_of("inspector")
    page.context.set_offline(True)
    row = finding_row(page, 1)
    fill_finding(row, "RF3", "Pagraba kolonna: a crack 16 mm wide")
    row.get_by_label("Add photos").set_input_files(
        [file_of("crack.jpg", photo()), file_of("column.heic", photo("HEIF", size=(500, 300)))]
    )
    expect(row.get_by_text("Not sent yet")).to_have_count(2)
    expect_state(page, "offline")

    keep_offline_while_leaving(page)
    page.reload()
    # The registry is at a later revision, so this page came from the device.
    expect(page.locator("[name=revision]")).to_have_value("0")
    expect(page.get_by_label("Date of the survey")).to_have_value("2024-05-06")
    expect(row.get_by_label("What was found")).to_have_value("Pagraba kolonna: a crack 16 mm wide")
    expect(row.locator("img").first).to_have_js_property("naturalWidth", 600)
    press(page, "Add a finding")
    fill_finding(finding_row(page, 2), "RF1", "Typed after the reload")
    file_survey(page)
    expect(page.get_by_text("Nothing has been filed")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    desk.goto(page.url)
    expect(desk.get_by_label("Date of the survey")).to_have_value("2024-05-06")
    assert "Pagraba" not in desk.content()

    page.context.set_offline(False)
    expect_state(page, "saved")
    press(page, "File the survey")
    expect(page.locator(".verdict h2")).to_have_text("Red: dangerous")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the report").click()
    report = download.value.path().read_bytes()
    for words in ("6 May 2024", "Pagraba kolonna: a crack 16 mm wide", "Typed after the reload"):
        assert words in pdf_text(report)
    pictures = {image.size: image for image in pdf_images(report)}
    for size in ((600, 400), (500, 300)):
        assert pictures[size].getpixel((5, 5)) == pytest.approx((255, 0, 0), abs=12)
    page.wait_for_function("async () => !(await caches.keys()).length")


def test_work_left_in_a_closed_tab_is_found_offline_and_sent_from_any_page(page, page_of):
    draft = page.url
    page.context.set_offline(True)
    notes(page).fill("Left on the phone")
    expect_state(page, "offline")
    later = page.context.new_page()
    keep_offline_while_leaving(page)
    page.close()
    later.goto("/")
    expect(later.get_by_role("heading", name="No connection")).to_be_visible()
    expect(later.locator("#kept-drafts a")).to_have_count(1)
    expect(later.get_by_text("only on this device")).to_be_visible()

    later.context.set_offline(False)
    expect(later.get_by_text("only on this device")).to_be_hidden()
    desk = page_of("inspector")
    desk.goto(draft)
    expect(notes(desk)).to_have_value("Left on the phone")


def test_work_outlives_an_expired_login_and_a_reload(page, demo):
    page.context.clear_cookies()
    notes(page).fill("An hour of typing")
    finding_row(page, 1).get_by_label("Add photos").set_input_files(file_of("a.png", photo("PNG")))
    expect(page.get_by_text("Not sent yet")).to_be_visible()
    expect_state(page, "signed-out")
    page.reload()
    sign_in(page, demo.logins["inspector"])
    expect(notes(page)).to_have_value("An hour of typing")
    expect_state(page, "saved")
    expect(page.locator(".files img[src$='thumbnail/']")).to_have_js_property("naturalWidth", 320)


def test_a_second_tab_takes_the_draft_over_even_offline_and_the_first_says_so(page):
    page.context.set_offline(True)
    notes(page).fill("From the first tab")
    expect_state(page, "offline")
    second = page.context.new_page()
    second.goto(page.url)
    expect(notes(second)).to_have_value("From the first tab")
    expect(page.get_by_text("now open in another tab")).to_be_visible()
    expect(page.locator("#survey")).to_have_attribute("inert", "")

    notes(second).fill("From both tabs")
    expect_state(second, "offline")
    page.context.set_offline(False)
    press(page, "Continue in this tab")
    expect(notes(page)).to_have_value("From both tabs")
    expect_state(page, "saved")
    expect(page.locator("#split")).to_have_count(0)


def test_two_devices_end_with_both_versions_and_their_difference(page, page_of):
    desk = page_of("inspector")
    desk.goto(page.url)
    fill_finding(finding_row(desk, 1), "RF3", "Seen from the desk")
    expect_state(desk, "saved")
    notes(page).fill("Typed on the phone")
    expect(page.locator("#split")).to_contain_text("Seen from the desk")
    expect(notes(page)).to_have_value("Typed on the phone")
    desk.reload()
    expect(desk.get_by_label("What was found").first).to_have_value("Seen from the desk")
    expect(notes(desk)).to_have_value("")


def test_signing_out_leaves_nothing_on_the_device_or_in_another_tab(page):
    finding_row(page, 1).get_by_label("Add photos").set_input_files(file_of("a.jpg", photo()))
    expect(page.get_by_role("link", name="a.jpg")).to_be_visible()
    assert len(page.evaluate(ON_DEVICE)) == 2
    other = page.context.new_page()
    other.goto("/my/")
    press(other, "Sign out")
    for tab in (other, page):
        expect(tab.get_by_role("link", name="Sign in")).to_be_visible()
        assert tab.evaluate(ON_DEVICE) == []


def test_signing_out_offline_asks_about_unsent_work_and_holds_when_the_signal_returns(page):
    page.context.set_offline(True)
    notes(page).fill("Not sent")
    page.once("dialog", lambda dialog: dialog.dismiss())  # an open one would hold up the click
    with page.expect_event("dialog") as asked:
        press(page, "Sign out")
    assert "Signing out deletes it" in asked.value.message
    expect(notes(page)).to_have_value("Not sent")

    page.once("dialog", lambda dialog: dialog.accept())
    with page.expect_event("requestfailed", lambda request: "logout" in request.url):
        press(page, "Sign out")
    page.context.set_offline(False)
    later = page.context.new_page()
    later.goto("/static/mark.svg")  # the registry has not yet heard of it
    assert later.evaluate(ON_DEVICE) == []
    later.goto("/my/")
    expect(later.get_by_role("heading", name="Sign in")).to_be_visible()


def test_what_is_typed_before_the_scripts_arrive_is_saved(page_of):
    page, held = page_of("inspector"), []
    open_new_building(page, "Hall on a slow line (invented)")
    page.route("**/survey/form*.js", lambda route: held.append(route), times=1)
    page.get_by_role("button", name="Start a survey").click(no_wait_after=True)
    notes(page).fill("Typed early")
    held[0].continue_()
    expect_state(page, "saved")
    assert "Typed early" in page.request.get(page.url).text()


def test_a_browser_that_only_thinks_it_is_offline_still_files(page):
    (worker,) = page.context.service_workers
    worker.evaluate("() => { Object.defineProperty(navigator, 'onLine', { value: false }); }")
    file_survey(page)
    expect(page.locator(".verdict h2")).to_have_text("Green: satisfactory")


def test_a_refused_file_is_named_and_holds_the_filing_back(page):
    row = finding_row(page, 1)
    fill_finding(row, "RF1", "Flaking paint")
    row.get_by_label("Add photos").set_input_files(file_of("notes.jpg", b"only text"))
    expect(row.get_by_text("This is not a JPEG")).to_be_visible()
    go_to(page, "Check and file")
    page.get_by_role("link", name="Finding 1, Photos: A file here has not reached").click()
    with page.expect_download() as download:
        row.get_by_role("link", name="notes.jpg").click()
    assert download.value.path().read_bytes() == b"only text"
    page.once("dialog", lambda dialog: dialog.accept())
    press(row, "Remove notes.jpg")
    file_survey(page)
    expect(page.locator(".verdict h2")).to_have_text("Green: satisfactory")
