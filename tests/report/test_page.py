"""The page, in headless Chromium."""

from dataclasses import replace
from datetime import date

import pytest
from selenium.webdriver.common.by import By

from inrc2_hh import Limits, Nurse, Rota, generate, simulate
from inrc2_hh.inrc2.records.instance import Instance
from inrc2_hh.model.generator import ward_and_witness
from inrc2_hh.report.page import shift_codes, write_report
from tests.browser import chromium
from tests.wards import history_of, roster_of, small_ward, week_of


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    with chromium(tmp_path_factory.mktemp("profile"), "1100,700") as running:
        yield running


def find(browser, selector):
    return browser.find_elements(By.CSS_SELECTOR, selector)


def test_violations_are_marked_and_explained_and_names_stay_text(browser, tmp_path):
    name = '"><script>document.title=1</script>'
    ward = small_ward(work=Limits(0, 2), total=Limits(0, 2))
    ward = replace(ward, name=name, nurses=(*ward.nurses, Nurse(name, "Full", ("Care",))))
    instance = Instance(ward, history_of(ward), (week_of(ward, {(6, "Late", "Care"): (0, 1)}),))
    write_report(tmp_path / "r.html", instance, [roster_of(ward, Ann="LE", **{name: "EEE"})])
    browser.get((tmp_path / "r.html").as_uri())
    assert browser.title == f"Roster of {name}"
    assert len(find(browser, "script")) == 1
    assert find(browser, "[src], link, [href]:not([href^='#'])") == []
    for selector, words in (
        (".roster tbody tr:nth-child(1) td.hard.d1", "Early may not follow Late"),
        (".roster tbody tr:nth-child(3) td.soft.d2", f"{name}, week 0 Wed"),
        (".roster td.total.soft", "3 assignments; the maximum is 2"),
        (".cover td.soft.d6", "Sun Late has 0 as Care"),
    ):
        [cell] = find(browser, selector)
        browser.execute_script("arguments[0].focus(); arguments[0].click()", cell)
        assert words in find(browser, "#detail")[0].text
    assert find(browser, ".sum")[0].text.split() == ["Cost", "60", "20", "80"]


def test_120_nurses_over_8_weeks(browser, tmp_path):
    instance = generate(120, 8).instance()
    write_report(tmp_path / "r.html", instance, simulate(*instance, work=30_000_000).rosters)
    browser.get((tmp_path / "r.html").as_uri())
    box, header, name = (
        find(browser, s)[0] for s in (".scroll", ".roster thead", ".roster tbody .name")
    )
    before = header.rect["y"], name.rect["x"]
    browser.execute_script("arguments[0].scrollTo(300, 900)", box)
    assert (box.get_property("scrollLeft"), box.get_property("scrollTop")) == (300, 900)
    assert (header.rect["y"], name.rect["x"]) == before

    find(browser, "#filter")[0].send_keys("trainee")
    trainees = sum("Trainee" in nurse.skills for nurse in instance.scenario.nurses)
    assert len(find(browser, ".roster tbody tr:not([hidden])")) == trainees

    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    widths = [table.rect["width"] for table in find(browser, "table")]
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})
    assert max(widths) <= 1054  # A4 landscape, less the margins, in CSS pixels


def test_a_long_dated_ward_prints_within_the_page(browser, tmp_path):
    ward, witness = ward_and_witness(1, 20, 30, 12)
    write_report(tmp_path / "r.html", replace(ward, start=date(2027, 2, 1 + ward.start)), witness)
    browser.get((tmp_path / "r.html").as_uri())
    assert len(find(browser, ".roster td[class*=' s']:not(.total)")) >= len(witness.duties)
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    widths = [table.rect["width"] for table in find(browser, "table")]
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})
    assert max(widths) <= 1054


def test_a_month_prints_at_nine_points(browser, tmp_path):
    ward, witness = ward_and_witness(1, 30, 5, 4)
    month = replace(ward, days=31, rules=(), start=date(2027, 3, 1))
    write_report(tmp_path / "r.html", month, Rota(tuple(d for d in witness.duties if d.day < 31)))
    browser.get((tmp_path / "r.html").as_uri())
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    size = find(browser, ".roster td")[0].value_of_css_property("font-size")
    width = find(browser, ".roster")[0].rect["width"]
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})
    assert (size, width <= 1054) == ("12px", True)


def test_shifts_with_one_initial_are_told_apart():
    assert list(shift_codes(["Early", "evening", "Night"]).values()) == ["E1", "E2", "N"]
