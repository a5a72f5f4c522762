"""Saving changes only what is ours, in workbooks from any program."""

import io
import re
import resource
import shutil
import subprocess
import sys
from collections import Counter
from datetime import date
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from lxml import etree
from openpyxl.styles import Border, GradientFill, PatternFill, Side
from openpyxl.worksheet.filters import AutoFilter
from openpyxl.worksheet.table import Table
from openxml_audit import OpenXmlValidator, ValidationSeverity
from PIL import Image

from inrc2_hh import InputError, read_ward
from tests.wards import FIXTURES
from tests.workbooks import (
    QUICK,
    WARD,
    by_libreoffice,
    edited,
    part_of,
    parts,
    replace_in,
    with_roster,
    write_parts,
)

MARCH = [date(2027, 3, day) for day in range(1, 8)]
PLAN = f"plan ward.xlsx --out ward.xlsx {QUICK}"
# Besides the roster's sheet, these list the sheets, styles and properties that we add.
SHARED = {
    *("[Content_Types].xml", "_rels/.rels", "docProps/custom.xml"),
    *("xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"),
}


def by_xlsxwriter(path):
    """A planner's workbook with all that a load and save through openpyxl loses."""
    picture = io.BytesIO()
    Image.new("RGB", (4, 4)).save(picture, "PNG")
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        tables = {
            "Ward": [["Setting", "Value"], ["From", MARCH[0]], ["To", MARCH[-1]]],
            "Staff": [["Name"], ["Olga"], ["Pia"], ["Quin"]],
            "Shifts": [["Name", "Hours"], ["Early", 8], ["Night", 10]],
            "Cover": [["Shift", "At least", "At most"], ["Early", 1, 1], ["Night", 1, 1]],
            "Roster": [["Nurse", *MARCH], ["Olga", "AL"], ["Pia"], ["Quin"]],
            "Mine": [[1, 2], [3, 4]],
        }
        sheets = {title: book.add_worksheet(title) for title in tables}
        for title, rows in tables.items():
            for number, row in enumerate(rows):
                sheets[title].write_row(number, 0, row)
        for sheet in (sheets["Roster"], sheets["Mine"]):
            chart = book.add_chart({"type": "column"})
            chart.add_series({"values": "=Mine!$A$1:$A$2"})
            sheet.insert_chart("K10", chart)
            sheet.insert_image("K30", "logo.png", {"image_data": picture})
            sheet.insert_textbox("K40", "Ring first")
            sheet.write_comment("A2", "Agreed", {"width": 400, "height": 300})
            sheet.write_rich_string("A9", book.add_format({"bold": True}), "Ring", " ", "first")
            sheet.add_sparkline("J1", {"range": "Mine!A1:B1"})
            sheet.conditional_format("B2:H4", {"type": "data_bar", "data_bar_2010": True})
            sheet.data_validation("B2:H4", {"validate": "list", "source": "=Shifts!$A$2:$A$3"})
            sheet.protect("secret")
            sheet.unprotect_range("B2:H4", "Nurses")
            sheet.set_header("&CElm")
        sheets["Mine"].add_table("D1:E3")
        sheets["Mine"].write_formula("G1", "=A1+B1", None, 3)
        sheets["Mine"].write_dynamic_array_formula("H1:H2", "=SORT(A1:A2)", None, 1)
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Mine!$A$1:$A$2"})
        book.add_chartsheet("Chart").set_chart(chart)
        if path.endswith("m"):
            book.add_vba_project(io.BytesIO(b"macros"), is_stream=True)


def errors(path):
    found = OpenXmlValidator().validate(path).errors
    return Counter(
        (error.part_uri, error.description)
        for error in found
        if error.severity == ValidationSeverity.ERROR
    )


def all_but_cells(content):
    ours = "sheetData", "dimension"
    elements = etree.fromstring(content).iterchildren("{*}*")
    return [etree.tostring(each) for each in elements if etree.QName(each).localname not in ours]


@pytest.mark.parametrize("writer", ["XlsxWriter", "LibreOffice", "macros", "ours", "version 0.2"])
def test_every_other_part_is_identical_and_the_result_is_valid(cli, writer):
    path = "ward.xlsm" if writer == "macros" else "ward.xlsx"
    if writer == "ours":
        cli("new ward.xlsx --from 2027-03-01 --to 2027-03-07")
        assert not errors(path)
    elif writer == "version 0.2":
        shutil.copy(FIXTURES / "ward-v1.xlsx", path)
    else:
        by_xlsxwriter(path)
    if writer == "LibreOffice":
        by_libreoffice(path)
    before, errors_before, roster = parts(path), errors(path), part_of(path, "Roster")
    assert cli("plan", path, "--out", path, QUICK).status in (0, 1)
    after = parts(path)
    changed = {roster}
    if writer in ("ours", "version 0.2"):  # These have rules, which are read back beside them.
        changed.add(part_of(path, "Rules"))
    assert {name for name in before if before[name] != after[name]} - SHARED == changed
    assert not errors(path) - errors_before
    if writer not in ("ours", "version 0.2"):
        assert all_but_cells(before[roster]) == all_but_cells(after[roster])
    assert cli("plan", path, "--out", path, QUICK).status in (0, 1)
    assert parts(path) == after


def test_macros_are_not_put_under_a_name_that_excel_would_refuse(cli):
    by_xlsxwriter("ward.xlsm")
    assert "let the name end in .xlsm" in cli("plan ward.xlsm --out planned.xlsx").err


def test_formulas_show_fresh_results_and_so_does_the_printed_sheet(cli):
    rows = [["Nurse", *MARCH, "Nights"], ["Olga"], ["Pia"], ["Quin"]]
    with_roster(cli, rows)
    with edited("ward.xlsx") as book:
        for row in (2, 3, 4):
            book["Roster"][f"I{row}"] = f'=COUNTIF(B{row}:H{row},"Night")'
        for column in "CDEFGH":
            book["Roster"][f"{column}1"] = f"={chr(ord(column) - 1)}1+1"
        book.defined_names["nights"] = openpyxl.workbook.defined_name.DefinedName(
            "nights", attr_text="Roster!$I$2:$I$4"
        )
        formulas = "=SUM(Roster!I:I)", "=A1*2", "=SUM(nights)", '=SUM(INDIRECT("Roster!I2:I4"))'
        book.create_sheet("Mine").append(formulas)
        book["Cover"]["B4"] = "=2-1"
    by_libreoffice("ward.xlsx")
    assert cli(PLAN).status == cli("validate ward.xlsx").status == 0
    stored = openpyxl.load_workbook("ward.xlsx", data_only=True)
    assert [cell.value for cell in stored["Mine"][1]] == [None] * 4
    by_libreoffice("ward.xlsx")
    shown = openpyxl.load_workbook("ward.xlsx", data_only=True)
    assert [cell.value for cell in shown["Mine"][1]] == [7, 14, 7, 7]
    assert shown["Print"]["B5"].value == stored["Print"]["B5"].value != "SL"

    with edited("ward.xlsx") as book:
        book["Roster"]["B2"] = "sick"
    by_libreoffice("ward.xlsx")
    assert openpyxl.load_workbook("ward.xlsx", data_only=True)["Print"]["B5"].value == "SL"
    cli(PLAN)
    assert not [title for title in openpyxl.load_workbook("ward.xlsx").sheetnames if "2" in title]


def test_a_formula_that_the_plan_replaces_is_named_and_those_that_shared_it_stay(cli):
    with_roster(cli, [["Nurse", *MARCH], ["Olga", "x", "y"], ["Pia"], ["Quin"]])
    part = part_of("ward.xlsx", "Roster")
    shared = '<c r="B2" t="str"><f t="shared" ref="B2:C2" si="0">IF(B9,"AL","")</f><v></v></c>'
    shared += '<c r="C2" t="str"><f t="shared" si="0"/><v>AL</v></c>'
    old = re.search(r'<c r="B2".*?<c r="C2".*?</c>', parts("ward.xlsx")[part].decode())[0]
    replace_in("ward.xlsx", part, old, shared)
    assert "Roster!B2: a formula stood here" in cli(PLAN).err
    assert openpyxl.load_workbook("ward.xlsx")["Roster"]["C2"].value == '=IF(C9,"AL","")'


def test_looks_and_merged_cells_stay(cli):
    with_roster(cli, [["Nurse", *MARCH], ["Olga", "AL"], ["Pia"], ["Quin"]])
    with edited("ward.xlsx") as book:
        sheet = book["Roster"]
        sheet.merge_cells("B2:C2")
        sheet["B3"].fill = GradientFill(stop=("FFFFFF", "4472C4"))
        sheet["C3"].border = Border(bottom=Side("thick"))
        rest = sheet.column_dimensions["I"]
        rest.min, rest.max, rest.fill = 9, 200, PatternFill("solid", fgColor="FFDDEEFF")
    assert cli(PLAN, "--from 2027-03-01 --to 2027-03-09").status == 0
    sheet = openpyxl.load_workbook("ward.xlsx")["Roster"]
    assert (sheet["B3"].fill.fill_type, sheet["C3"].border.bottom.style) == ("linear", "thick")
    assert [str(cells) for cells in sheet.merged_cells.ranges] == ["B2:C2"]
    coloured = [c for c in sheet.column_dimensions.values() if c.fill.fgColor.rgb == "FFDDEEFF"]
    assert sum(columns.max - columns.min + 1 for columns in coloured) == 192


def test_rows_that_are_formatted_to_the_end_are_read_and_kept(cli):
    with_roster(cli, [["Nurse", *MARCH], ["Olga", "AL"]])
    rows = "".join(f'<row r="{at}" ht="20" customHeight="1"/>' for at in range(3, 1_048_577))
    part = part_of("ward.xlsx", "Roster")
    replace_in("ward.xlsx", part, "</sheetData>", f"{rows}</sheetData>")
    assert cli(PLAN).status == 0
    assert parts("ward.xlsx")[part].count(b'ht="20"') == 1_048_574


@pytest.mark.parametrize(
    "addition",
    [" " * 70_000_000, '<mergeCells><mergeCell ref="A1:XFD1048576"/></mergeCells>'],
    ids=["zip bomb", "merged"],
)
def test_an_oversized_sheet_is_refused_by_name(cli, addition):
    with_roster(cli, [])
    part = part_of("ward.xlsx", "Staff")
    replace_in("ward.xlsx", part, "</sheetData>", f"</sheetData>{addition}")
    with pytest.raises(InputError, match="beyond the limits") as refusal:
        read_ward("ward.xlsx")
    assert "sheet Staff" in refusal.value.cause


def test_styles_that_openpyxl_refuses_are_no_obstacle(cli):
    with_roster(cli, [])
    replace_in("ward.xlsx", "xl/styles.xml", "<b ", '<family val="34"/><b ')
    assert cli(PLAN).status == 0


def test_the_sheets_of_results_of_version_0_2_are_known_as_ours(cli):
    shutil.copy(FIXTURES / "planned-v1.xlsx", "ward.xlsx")
    before = openpyxl.load_workbook("ward.xlsx").sheetnames
    cli(PLAN, "--from 2027-03-08 --to 2027-03-14")
    book = openpyxl.load_workbook("ward.xlsx")
    assert book.sheetnames == [*before, "Print"]
    assert "2027-03-14" in book["Totals"]["A1"].value
    assert book["Roster"].print_area.endswith("$I$3:$O$6")


def test_characters_that_xml_cannot_hold_come_back(cli):
    Path("ward.txt").write_text(WARD.replace("[staff]\n", "[staff]\n# a \x07bell \ufffe\n"))
    assert cli("convert ward.txt ward.xlsx").status == cli("convert ward.xlsx b.txt").status == 0
    assert "# a \x07bell \ufffe\n" in Path("b.txt").read_text()


@pytest.mark.parametrize(
    "command", ["new other.xlsx", "replace ward.xlsx Olga 2027-03-01 --apply 0"]
)
def test_a_full_disk_is_named_and_leaves_the_old_file_whole(cli, command):
    with_roster(cli, [["Nurse", *MARCH], ["Olga", "E"]])
    before = {path: path.read_bytes() for path in Path().iterdir()}
    done = subprocess.run(
        [sys.executable, "-B", "-m", "inrc2_hh", *command.split()],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)),
        capture_output=True,
        text=True,
    )
    assert (done.returncode, "Traceback" in done.stderr) == (2, False), done.stderr
    assert f"{command.split()[1]}: cannot be written" in done.stderr
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@settings(max_examples=120, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.floats(0, 1, exclude_max=True), st.floats(0, 1), st.sampled_from([b'"-1"', b'"x"', b'""'])
)
def test_a_damaged_workbook_is_read_or_refused(cli, which, where, value):
    if not Path("sound.xlsx").exists():
        by_xlsxwriter("sound.xlsx")
        replace_in("sound.xlsx", "xl/sharedStrings.xml", ">AL<", ">E<")
    contents = parts("sound.xlsx")
    names = [name for name in contents if re.search("workbook|sheet[15]|styles|Types", name)]
    name = names[int(which * len(names))]
    values = list(re.finditer(rb'"[^"]*"', contents[name]))
    start, end = values[int(where * (len(values) - 1))].span()
    write_parts(
        "ward.xlsx", contents | {name: contents[name][:start] + value + contents[name][end:]}
    )
    outcome = cli("replace ward.xlsx Olga 2027-03-01 --apply 0")
    assert outcome.status in (0, 1, 2), outcome.err


def test_thirty_nurses_and_a_month_print_on_one_page_at_nine_points(cli):
    names = [f"Wilhelmina Nurse {number}" for number in range(30)]
    ward = WARD.replace("03-07", "03-31").replace("Olga\nPia\nQuin", "\n".join(names))
    Path("ward.txt").write_text(ward)
    cli("plan ward.txt --out ward.xlsx", QUICK)
    pages = printed_pages("ward.xlsx")
    (wall,) = [page for page in pages if "Elm, 1 Mar 2027 to 31 Mar 2027" in page[0]]
    assert all(name in wall[0] for name in [*names, "N = Night 21:00-07:00", "AL = leave"])
    with_names = [page for page in pages if names[0] in page[0]]
    assert min(size for _, size in with_names) >= 9
    firsts = [re.search(r"\w+(?= \d+ Mar 27)", text) for text, _ in with_names]
    assert {first[0] for first in firsts if first} == {"Mon"}


def test_a_larger_roster_breaks_between_weeks_and_repeats_the_names(cli):
    names = [f"Nurse {number}" for number in range(40)]
    ward = WARD.replace("03-07", "04-25").replace("Olga\nPia\nQuin", "\n".join(names))
    Path("ward.txt").write_text(ward)
    cli("plan ward.txt --out ward.xlsx", QUICK)
    sheet = openpyxl.load_workbook("ward.xlsx", data_only=True)["Print"]
    tops = [1, *(each.id + 1 for each in sheet.row_breaks.brk)]
    assert [(sheet.cell(top + 2, 2).value, sheet.cell(top + 4, 1).value) for top in tops] == [
        ("Mo", "Nurse 0"),
        ("Mo", "Nurse 20"),
    ] * 2


def printed_pages(path):
    """Each page's text, and the size of its smallest letters in points."""
    from pypdf import PdfReader

    pages = []
    for page in PdfReader(by_libreoffice(path, "pdf")).pages:
        sizes = []

        def note(text, _, __, ___, size, sizes=sizes):
            if text.strip():
                sizes.append(size)

        pages.append((page.extract_text(visitor_text=note), min(sizes)))
    return pages


def test_a_table_takes_in_a_new_nurses_row(cli):
    by_xlsxwriter("ward.xlsx")
    book = openpyxl.load_workbook("ward.xlsx")
    book["Staff"].append(["Wei, Li"])
    for cell, heading in zip(book["Roster"][1], ["Nurse", *map(str, MARCH)], strict=False):
        cell.value = heading
    book["Roster"].add_table(
        Table(displayName="Month", ref="A1:H4", autoFilter=AutoFilter("A1:H4"))
    )
    book.save("ward.xlsx")
    assert cli(PLAN).status == 0
    roster = openpyxl.load_workbook("ward.xlsx")["Roster"]
    table = roster.tables["Month"]
    assert (roster["A5"].value, table.ref, table.autoFilter.ref) == ("Wei, Li", "A1:H5", "A1:H5")
