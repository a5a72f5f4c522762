import re

from tests.wards import ROOT

SOURCES = [*ROOT.glob("inrc2_hh/**/*.py"), *ROOT.glob("training/**/*.py")]


def room_of(path):
    return path.relative_to(ROOT).as_posix().removeprefix("inrc2_hh/").split("/")[0].split(".")[0]


def test_imports_run_one_way():
    """The order is the one that docs/architecture.md gives."""
    page = (ROOT / "docs/architecture.md").read_text()
    order = re.findall(r"^\| `(\w+)(?:/|\.py)` ", page, re.MULTILINE)
    for path in SOURCES:
        if not (room := room_of(path)).startswith("__"):
            for imported in re.findall(r"from inrc2_hh\.(\w+)", path.read_text()):
                assert order.index(imported) <= order.index(room), f"{path} imports {imported}"


def test_only_public_modules_lie_at_the_top():
    assert {path.stem for path in ROOT.glob("inrc2_hh/*.py")} == {"__init__", "__main__", "extend"}


def test_every_room_is_installed():
    listed = (ROOT / "pyproject.toml").read_text()
    for folder in {path.parent.relative_to(ROOT) for path in SOURCES}:
        assert re.search(rf'"(inrc2_hh\.)?{".".join(folder.parts)}",', listed), folder


def test_the_lookahead_and_the_budget_read_no_files():
    lookahead = ROOT.glob("inrc2_hh/inrc2/lookahead/*.py")
    computing = [path for path in lookahead if not path.name.startswith("stored_")]
    for path in [*computing, ROOT / "inrc2_hh/solve/budget.py"]:
        assert not re.search(r"formats\.disk|inrc2_hh\.stored|\bopen(ed)?\(", path.read_text())
