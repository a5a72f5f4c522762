"""Wards for the tests of drafts and of the page."""

from itertools import count

from inrc2_hh import WardDraft

WORK = 30_000_000
FEBRUARY = "2027-02-01", "2027-02-28"


def example(folder):
    return WardDraft.create(folder / "ward.xlsx", *FEBRUARY, example=True)


def table_of(draft, name):
    return next(table for table in draft.setup().tables if table.name == name)


def row_with(draft, table, text):
    """The number of the first row in which a cell says this."""
    return next(row.row for row in table_of(draft, table).rows if text in row.cells.values())


def with_rows(draft, table, *rows):
    numbers = count(table_of(draft, table).next_row)
    cells = {
        (table, number, column): str(text)
        for row, number in zip(rows, numbers, strict=False)
        for column, text in row.items()
    }
    return draft.with_cells(cells)


def accepted(draft, proposal):
    return draft.with_words({(c.nurse, c.date): c.word for c in proposal.changes})


def words_of(draft):
    roster = draft.roster()
    return {
        (nurse.name, str(day)): word
        for nurse in roster.nurses
        for day, word in zip(roster.dates, nurse.words, strict=True)
    }


def large(path, nurses, first, last):
    """With every common rule, two skills, and leave or a wish for each nurse."""
    draft = WardDraft.create(path, first, last, zone="Europe/London")
    names = [f"Nurse {number:03}" for number in range(nurses)]
    shares = "100%", "100%", "80%", "60%"
    skills = "Senior", "", "IV", "", "Senior, IV"
    staff = [
        {"Name": name, "Share": shares[at % 4], "Skills": skills[at % 5]}
        for at, name in enumerate(names)
    ]
    draft = with_rows(draft, "staff", *staff)
    times = {"Early": ("07:00", "15:00"), "Late": ("14:00", "22:00"), "Night": ("21:30", "07:30")}
    shifts = [{"Name": name, "Starts": on, "Ends": off} for name, (on, off) in times.items()]
    draft = with_rows(draft, "shifts", *shifts)
    for shift, need in (("Early", nurses // 5), ("Late", nurses // 6), ("Night", nurses // 10)):
        cover = [{"Shift": shift, "Skill": skill, "At least": 1} for skill in ("Senior", "IV")]
        draft = with_rows(draft, "cover", {"Shift": shift, "At least": need}, *cover)
    wishes = []
    for at, name in enumerate(names):
        if at % 4:
            day = ("Mon", "Wed", "Fri", "Sat", "Sun")[at % 5]
            wishes.append({"Who": name, "Days": day, "Wish": "off"})
        else:
            days = [f"{first[:8]}{1 + at % 21 + later:02}" for later in (0, 6)]
            wishes.append({"Who": name, "Days": days[0], "To": days[1], "Wish": "leave"})
    draft = with_rows(draft, "wishes", *wishes)
    rules = [{"Rule": each.rule, "Weight": each.weight} for each in draft.setup().common_rules]
    return with_rows(draft, "rules", *rules)
