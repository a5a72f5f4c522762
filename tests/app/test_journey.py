"""The page in Chromium: from a new ward to its calendars, and when things go wrong."""

import base64
import io
import re
import zipfile
from datetime import date

import openpyxl
import pytest
from icalendar import Calendar
from pypdf import PdfReader
from selenium.webdriver import Keys

from inrc2_hh import WardDraft, WardFile
from tests.app.planner import Planner
from tests.app.served import served
from tests.app.wards import table_of, words_of
from tests.browser import chromium

MARKUP = "<img src=x onerror=alert(1)>"
NAMES = ["Amara", "Bart", "Chloé", "Dai", "Esi", "Farid", "Greta", MARKUP, "=Ines", "Jun"]
CODES = {"Long Day": "LD", "Night": "N", "off": "–", "leave": "AL", "sick": "SL"}


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    with chromium(tmp_path_factory.mktemp("profile"), "1366,768") as running:
        yield running


@pytest.fixture
def planner(browser):
    planner = Planner(browser)
    yield planner
    assert planner.errors() == []


def set_up(planner):
    planner.find("[name=name]").send_keys("Birch")
    planner.click("Create the ward")
    planner.sees("One row for each nurse")
    staff = [[name, "555", "lots" if name == "Dai" else "100%"] for name in NAMES]
    planner.paste(["Nurse", "Phone", "FTE"], *staff)
    planner.sees("not pasted: Phone")
    assert planner.texts("td[aria-invalid]") == ["lots"]
    planner.press(Keys.ESCAPE, *[Keys.DOWN] * 3, Keys.RIGHT, "60%")
    planner.click("Next: Shifts")  # The click both ends the typing and goes on.
    planner.sees("When each shift")
    assert "not pasted" not in planner.text()
    planner.press("Long Day\t7:00\t19:30", Keys.ENTER, "Night\t19:00\t7:30", Keys.ENTER)
    planner.click("Next: Cover")
    planner.sees("How many nurses")
    planner.paste(["Long Day", "", "", "", "2", "2"], ["Night", "", "", "", "1", "1"])
    planner.click("Next: Leave")
    planner.sees("fixed duties and wishes")
    planner.press("Ju", Keys.DOWN, "\tWed\t\tNight\tmust", Keys.ENTER)
    planner.click("Next: Rules")
    for rule in ("at least 11 hours", "at most 3 nights", "a fair share of nights"):
        planner.click(rule)
    planner.find("#table-3-0").click()
    planner.press("Amara\tno nights")
    planner.sees("A must for Amara", ".hints")
    planner.press(Keys.ENTER)
    planner.press("Jun\tnever Night", Keys.ENTER)
    planner.click("Next: Roster")


def plan(planner):
    planner.sees("is not planned yet")
    planner.find(".toolbar select").send_keys("Quick")
    planner.search("Plan")
    planner.sees("broken", ".verdict")
    planner.search("Soften Jun")
    planner.sees("Every must is met", "#panel")
    assert re.search("best possible|no roster is better", planner.text("#bound"))


def edit_by_keyboard(planner):
    planned = planner.grid()
    day = planned[0].index("–")
    planner.cell(0, day).click()
    planner.press("n")
    assert "breaks-must" in planner.cell(0, day).get_attribute("class")
    assert 'Must: works Night, against "no nights"' in planner.text("#cell-status")
    planner.press("z", holding=Keys.CONTROL)
    assert planner.grid() == planned
    planner.press(Keys.ENTER)
    planner.sees('works Night, against "no nights"', "#panel")

    other = next(row for row, codes in enumerate(planned) if codes[day] == "LD")
    planner.press("/", *[Keys.DOWN] * other, Keys.ENTER)
    assert (planner.grid()[0][day], planner.grid()[other][day]) == ("LD", "–")
    planner.click("Undo")
    planner.click("Redo")
    assert planner.grid()[0][day] == "LD"
    planner.click("Undo")

    pinned = [row[2] for row in planned].index("–")
    planner.cell(pinned, 2).click()
    planner.press(Keys.SPACE, *[Keys.UP] * pinned)
    planner.press(*[Keys.DOWN] * 9, holding=Keys.SHIFT)
    planner.press("-")
    planner.search("Plan selection")
    again = planner.grid()
    assert [row[:2] + row[3:] for row in again] == [row[:2] + row[3:] for row in planned]
    assert again[pinned][2] == "–" and [row[2] for row in again].count("LD") == 2
    return pinned


def deal_with_sickness(planner, path):
    row = next(row for row, codes in enumerate(planner.grid()) if codes[10] == "LD")
    planner.cell(row, 10).click()
    planner.click("Sick")
    planner.sees("Nobody steps in", "#panel")
    (nobody,) = [text for text in planner.texts(".option") if "Nobody steps in" in text]
    assert "It breaks a must" in nobody and "In all" not in nobody
    planner.click("Choose")
    column = [codes[10] for codes in planner.grid()]
    assert column[row] == "SL" and column.count("LD") == 2

    row = next(row for row, codes in enumerate(planner.grid()) if codes[20] == "N")
    planner.cell(row, 20).click()
    planner.press("sl")
    before = planner.grid()
    planner.click("Mend")
    planner.search("Find the changes")
    proposed = planner.grid()
    assert proposed != before and [r[:20] for r in proposed] == [r[:20] for r in before]
    assert WardDraft(path, resume=True).roster().musts_broken, "it was entered unasked"
    planner.click("Accept")
    planner.sees("Every must is met", "#panel")
    assert planner.grid() == proposed


def test_from_a_new_ward_to_its_calendars(planner, tmp_path):
    browser = planner.browser
    path = tmp_path / "Birch.xlsx"
    downloads = tmp_path / "downloads"
    behaviour = {"behavior": "allow", "downloadPath": str(downloads)}
    browser.execute_cdp_cmd("Browser.setDownloadBehavior", behaviour)
    with served(tmp_path) as server:
        browser.get(server.address)
        set_up(planner)
        assert "token" not in browser.current_url
        plan(planner)
        pinned = edit_by_keyboard(planner)
        deal_with_sickness(planner, path)
        shown = planner.grid()
        browser.refresh()
        planner.sees("Not saved yet")
        assert planner.grid() == shown
        assert planner.texts(".roster tbody th") == NAMES

        planner.click("Hand out")
        printed = base64.b64decode(browser.execute_cdp_cmd("Page.printToPDF", {})["data"])
        (page,) = PdfReader(io.BytesIO(printed)).pages
        assert "Greta" in page.extract_text() and "SL" not in page.extract_text()
        planner.click("Save and download calendars")
        planner.until(lambda: (downloads / "Birch calendars.zip").exists(), "the download")
        planner.click("Go on to")
        planner.sees("is not planned yet")
        assert planner.texts(".roster tbody tr:first-child .before") == shown[0][-5:]
        planner.click("Fairness")
        planner.sees("In all")
        nights = sum(map(int, planner.texts(".chart td:not(.balance) .figure")))
        assert nights == len(shown[0])
        assert "by a must: Amara" in planner.text("#left-out")

    file = WardFile(path)
    assert file.score().feasible and file.ward.start > date.today()
    rows = list(openpyxl.load_workbook(path)["Roster"].iter_rows(min_row=4, values_only=True))
    assert {row[0]: [CODES[word] for word in row[1:]] for row in rows} == dict(
        zip(NAMES, shown, strict=True)
    )
    assert WardDraft(path).roster().nurses[pinned].pinned == [file.ward.date(2)]
    assert file.ward.staff[3].share == 60
    with zipfile.ZipFile(downloads / "Birch calendars.zip") as archive:
        events = Calendar.from_ical(archive.read("Bart.ics")).walk("VEVENT")
    worked = [day + 1 for day, code in enumerate(shown[1]) if code in ("LD", "N")]
    assert sorted(event.start.day for event in events) == worked


def test_other_rosters_and_changes_from_elsewhere(planner, planned, tmp_path):
    with served(tmp_path, "ward.xlsx") as server:
        planner.browser.get(server.address)
        planner.find(".toolbar select").send_keys("Quick")
        own = planner.grid()
        planner.cell(11, 0).click()
        planner.press("n")  # Lena works no nights, so any sound roster is better than this.
        planner.press(Keys.END, holding=Keys.CONTROL)
        planner.press(Keys.HOME, holding=Keys.CONTROL)
        assert planner.text("#cell-status").startswith("Ann, Mon 1 Feb")
        planner.search("Plan selection")
        planner.sees("before you soften a rule", "#kept")
        planner.search("Other rosters")
        planner.click("B:")
        other = planner.grid()
        planner.click("Use roster B")
        assert planner.grid() == other != own

        sick = {"nurse": "Jo", "date": "2027-02-01", "word": "sick"}
        server.client.patch("/wards/ward.xlsx", json={"words": [sick]})
        planner.cell(9, 0).click()
        planner.press("a")
        planner.sees("changed in another tab")
        assert planner.grid()[9][0] == "SL"

        theirs = planned.with_cells({("staff", 4, "Share"): "50%"}).save()
        planner.press("s", holding=Keys.CONTROL)
        planner.click("Save my edits as a copy")
        planner.sees("ward (my edits).xlsx")
        assert theirs.is_current() and planner.grid() == own
        assert words_of(WardDraft(tmp_path / "ward (my edits).xlsx"))["Jo", "2027-02-01"] == "sick"
    planner.cell(0, 0).click()
    planner.press("s")
    planner.sees("lost the program that serves it")
    assert planner.grid() == own


def test_one_answer_settles_all_dates_that_have_two_readings(planner, planned, tmp_path):
    def pasted_days():
        rows = table_of(WardDraft(planned.path, resume=True), "wishes").rows[-3:]
        return [(row.cells["Days"], row.cells.get("To")) for row in rows]

    with served(tmp_path, "ward.xlsx") as server:
        planner.browser.get(server.address)
        planner.click("Set up")
        planner.click("Leave and wishes")
        planner.sees("fixed duties and wishes")
        planner.press(Keys.DOWN, holding=Keys.CONTROL)
        planner.paste(
            ["Jo", "04/02/2027", "05.02.27", "off"],
            ["Ben", "2027-02-03, 2/2/2027, 9/2", "", "off"],
            ["Eva", "11-02-2027", "15/02/2027", "off"],
        )
        planner.click("Month first: 2 Apr 2027")
        assert pasted_days()[0] == ("2 Apr 2027", "2 May 2027")
        planner.click("Undo")
        planner.click("Day first: 4 Feb 2027")
        assert pasted_days() == [
            ("4 Feb 2027", "5 Feb 2027"),
            ("2027-02-03, 2/2/2027, 9 Feb", None),
            ("11 Feb 2027", "15/02/2027"),
        ]
        assert planner.texts("td[aria-invalid], .question") == []
