from pathlib import Path

WARD = """inrc2-hh ward 1
From: 2027-03-29
To: 2027-03-31
[shifts]
Name | Starts | Ends
Early | 07:00 | 15:00
[staff]
Name
Ann
[cover]
Shift | At least | Weight
Early | 1 | 5
[roster]
Nurse | 2027-03-29 | 2027-03-30 | 2027-03-31 | 1 | 2 | 3
Ann | Early | off | Early | {}
"""


def test_numbered_columns_after_full_dates_are_no_days(cli):
    Path("ward.txt").write_text(WARD.format("4 | 5 | 6"))
    status, out, _ = cli("validate ward.txt")
    assert (status, "Total cost: 5" in out) == (0, True)


def test_leave_in_such_a_column_is_not_dropped_in_silence(cli):
    Path("ward.txt").write_text(WARD.format("AL | |"))
    status, _, err = cli("validate ward.txt")
    assert (status, "is no day" in err) == (2, True)
