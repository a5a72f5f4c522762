"""Making, changing and looking into workbooks, for the tests."""

import shutil
import subprocess
import zipfile
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest

WARD = """inrc2-hh ward 1
Name: Elm
From: 2027-03-01
To: 2027-03-07
Look ahead: 0
[shifts]
Name | Starts | Ends
Early | 07:00 | 15:00
Late | 14:00 | 22:00
Night | 21:00 | 07:00
[staff]
Name
Olga
Pia
Quin
[cover]
Shift | At least | At most
Early | 1 | 1
Night | 1 | 1
"""
QUICK = "--work 5e6"


class edited:
    def __init__(self, path):
        self.path = path
        self.book = openpyxl.load_workbook(path)

    def __enter__(self):
        return self.book

    def __exit__(self, *_):
        self.book.save(self.path)


def with_roster(cli, rows, ward=WARD):
    """Write ward.xlsx, whose roster is a sheet of the planner's own with these rows."""
    Path("ward.txt").write_text(ward)
    assert cli("convert ward.txt ward.xlsx --force").status == 0
    with edited("ward.xlsx") as book:
        del book["Roster"]
        sheet = book.create_sheet("Roster")
        for row in rows:
            sheet.append(list(row))


def roster(path="planned.xlsx"):
    header, *rows = openpyxl.load_workbook(path)["Roster"].iter_rows(min_row=3, values_only=True)
    days = [(at, day.date()) for at, day in enumerate(header) if isinstance(day, datetime)]
    return {(row[0], day): row[at] for row in rows for at, day in days}


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def write_parts(path, contents):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in contents.items():
            archive.writestr(name, content)


def part_of(path, title):
    return f"xl/worksheets/sheet{openpyxl.load_workbook(path).sheetnames.index(title) + 1}.xml"


def replace_in(path, part, old, new):
    contents = parts(path)
    assert old.encode() in contents[part]
    write_parts(path, contents | {part: contents[part].replace(old.encode(), new.encode())})


def by_libreoffice(path, to="xlsx"):
    """Open the workbook and save it again, or print it to a file beside it."""
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not on the PATH")
    profile = f"-env:UserInstallation={Path('profile').absolute().as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", to, "--outdir", "saved", path]
    subprocess.run(command, check=True, capture_output=True)
    result = Path(path).with_suffix(f".{to}")
    shutil.move(Path("saved", result), result)
    return result
