import csv

import pytest

from inrc2_hh import Assignment, InputError, generate, score, simulate
from inrc2_hh.formats.grids.cells import CellReader
from inrc2_hh.inrc2.files.weekly_grid import read_rosters, write_grid
from tests.wards import roster_of, small_ward, week_of

HEADER = "Nurse," + ",".join(
    f"Week 0 {day}" for day in ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
)


def read(path, ward, weeks=1):
    return read_rosters([path], ward, 0, [week_of(ward)] * weeks)


def test_names_stay_text(tmp_path):
    names = ["=1+1", "+x", "@y", "007", "'t", "O'Neil, Zoë", 'a"b;c']
    ward = small_ward(names, weeks=2)
    rosters = [roster_of(ward, week, **dict.fromkeys(names, "EL--E")) for week in (0, 1)]
    write_grid(path := tmp_path / "r.csv", ward, rosters)
    with open(path, encoding="utf-8-sig", newline="") as file:
        assert [row[0] for row in csv.reader(file)][1:5] == ["'=1+1", "'+x", "'@y", "'007"]
    assert read(path, ward, 2) == rosters


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_an_edited_grid(tmp_path, delimiter, encoding):
    ward = small_ward(["Zoë", "Bob"])
    text = f"March,,\r\n\r\n{HEADER},Remarks\r\nbob, late ,-,off,,,,,new\r\n,,,,,,,,\r\n"
    text += "Zoë,,Early / care,,,,,,\r\n"
    (path := tmp_path / "r.csv").write_bytes(text.replace(",", delimiter).encode(encoding))
    assert read(path, ward)[0].assignments == (
        Assignment("Zoë", 1, "Early", "Care"),
        Assignment("Bob", 0, "Late", "Care"),
    )


def test_a_grid_is_not_taken_for_xml(tmp_path):
    (path := tmp_path / "r.csv").write_text(f"{HEADER}\n<script>,Late,,,,,,\n")
    assert read(path, small_ward(["<script>"]))[0].assignments[0].nurse == "<script>"


def test_skills_that_are_left_out_are_matched_to_the_demand(tmp_path):
    scenario, history, weeks = instance = generate(30, 1).instance()
    solved = simulate(*instance, work=10**7)
    write_grid(path := tmp_path / "r.csv", scenario, solved.rosters)
    text = path.read_text()
    for skill in scenario.skills:
        text = text.replace(f"/{skill}", "")
    path.write_text(text)
    verdict = score(scenario, history, weeks, read_rosters([path], scenario, 0, weeks))
    assert (verdict.hard, verdict.cost) == (0, solved.score.cost)


@pytest.mark.parametrize(
    ("last_row", "cause"),
    [
        ("Bobb,,,,,,,", "line 3: unknown nurse 'Bobb'"),
        ("Ann,,,,,,,", "line 3: duplicate nurse"),
        ("", "'Bob' is missing"),
        ("Bob,Erly,,,,,,", "line 3: unknown shift 'Erly'; the nearest known one is 'Early'"),
        ("Bob,Early/Cure,,,,,,", "line 3: unknown skill 'Cure'"),
        ("Bob,Early,,", "line 3: the row is cut short"),
        ("Bob,,,,,,,,Early", "line 3: 'Early' stands in a column with no heading"),
    ],
)
def test_a_bad_grid(tmp_path, last_row, cause):
    (path := tmp_path / "r.csv").write_text(f"{HEADER}\nAnn,,,,,,,\n{last_row}\n")
    with pytest.raises(InputError, match=cause):
        read(path, small_ward())


@pytest.mark.parametrize("corner", ["Name", "Staff", "", "Ward 7"])
def test_a_grid_as_people_keep_it(tmp_path, caplog, corner):
    text = f"{HEADER.replace('Nurse', corner)},Total week 0,\nDay team\nAnn,E,l,Ea/c,,,,,3,24\n"
    text += (
        "Night team,,,,,,,,\nBob,,,,,,,L,1\nTotal,1,1,1,0,0,0,1,4\n,1,1\nKey: E = Early, L = Late\n"
    )
    (path := tmp_path / "r.csv").write_text(text)
    assert read(path, small_ward()) == [roster_of(small_ward(), Ann="ELE", Bob="------L")]
    assert all(label in caplog.text for label in ("'Day team'", "'Total'", "'Total week 0'"))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("Bob,Holiday,,,,,,", "unknown word 'Holiday'"),
        ("Bob,Leave,,,,,,", "unknown word 'Leave'"),
        ("Bob,,,,,,,\nZacharias,E,,,,,,", "unknown nurse 'Zacharias'"),
    ],
)
def test_nothing_far_fetched_is_suggested(tmp_path, rows, cause):
    (path := tmp_path / "r.csv").write_text(f"{HEADER}\nAnn,,,,,,,\n{rows}\n")
    with pytest.raises(InputError, match=cause) as refusal:
        read(path, small_ward())
    assert "nearest" not in str(refusal.value)


def test_a_short_form_that_fits_two_shifts_is_refused():
    reader = CellReader(["Early", "Evening", "LongDay", "Office"], ["Care"])
    assert [reader.duties(word) for word in ("ev", "LD", "off")] == [
        [("Evening", "")],
        [("LongDay", "")],
        [],
    ]
    with pytest.raises(InputError, match="could be Early or Evening"):
        reader.duties("E")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (",".join(["Name", *(f"2027-02-0{d}" for d in range(1, 8))]).encode(), "dates for head"),
        (";".join(["Name", *(f"Mon {d} Feb" for d in range(1, 8))]).encode(), "dates for head"),
        (b"Name,Mon,Tue,Wed,Thu,Fri,Sat,Sun", "weekdays alone"),
        (f"{HEADER},Week 1 Mnday\nAnn,,,,,,,,E\nBob,,,,,,,,".encode(), "'Week 1 Mnday' is not of"),
        (b"PK\x03\x04\x00\xff xl/workbook.xml", "an Excel workbook"),
        (b"%PDF-1.7\xff", "a PDF"),
    ],
)
def test_a_file_of_another_kind_is_called_what_it_is(tmp_path, content, cause):
    (path := tmp_path / "r.csv").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read(path, small_ward())
