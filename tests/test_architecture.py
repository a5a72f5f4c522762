import re

import inrc2_hh
from tests.wards import ROOT


def test_imports_run_one_way():
    """The order is the one that docs/architecture.md gives."""
    page = (ROOT / "docs/architecture.md").read_text()
    order = re.findall(r"^\| `(\w+)(?:/|\.py)` ", page, re.MULTILINE)
    for path in [*ROOT.glob("inrc2_hh/**/*.py"), *ROOT.glob("training/*.py")]:
        room = (
            path.relative_to(ROOT)
            .as_posix()
            .removeprefix("inrc2_hh/")
            .split("/")[0]
            .removesuffix(".py")
        )
        if not room.startswith("__"):
            for imported in re.findall(r"from inrc2_hh\.(\w+)", path.read_text()):
                assert order.index(imported) <= order.index(room), f"{path} imports {imported}"


def test_every_public_name_exists_and_is_documented():
    page = (ROOT / "docs/python.md").read_text()
    assert [
        name for name in inrc2_hh.__all__ if not (getattr(inrc2_hh, name) and f"`{name}" in page)
    ] == []
