from playwright.sync_api import expect

from inspections.models import StopCheck


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def sign_in(page, login):
    page.get_by_label("Username").fill(login["username"])
    page.get_by_label("Password").fill(login["password"])
    press(page, "Sign in")
    expect(page.get_by_role("button", name="Sign out")).to_be_visible()


def add_building(page, name):
    page.get_by_role("link", name="Add a building").click()
    page.get_by_label("Name").fill(name)
    page.get_by_label("Address").fill("Parauga iela 1 (invented)")
    page.get_by_label("Owner").select_option(label="Demo property office (invented)")
    page.locator(".folium-map").click()
    press(page, "Save the building")
    expect(page.get_by_role("heading", level=1)).to_have_text(name)
    return int(page.url.split("/")[-2])


def start_survey(page, day):
    press(page, "Start a survey")
    page.get_by_label("Date of the survey").fill(day)
    page.get_by_label("Consequence class").select_option("CC2")
    for check in StopCheck:
        page.get_by_role("group", name=str(check.label)).get_by_label("No").check()


def element_row(page, number):
    return page.get_by_role("group", name=f"Element type {number}", exact=True)
