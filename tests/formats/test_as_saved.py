"""Every ordinary way to save a file gives the same object, for every kind in every format."""

import re
import unicodedata

import pytest

from inrc2_hh import InputError, read_scenario
from inrc2_hh.inrc2.files.files import FORMATS, dumps
from tests.formats.samples import PARTS, read_as
from tests.wards import small_ward


def second_mentions_in_capitals(text):
    """A scenario defines its names first; every other file only mentions them."""
    for name in (
        ("Full", "Care", "Early")
        if "Full" in text
        else ("Zoë", "Late", "Care", "small", "Any", "None")
    ):
        head, found, tail = text.partition(name) if "Full" in text else ("", "", text)
        text = head + found + re.sub(rf"\b{name}\b", name.upper(), tail)
    return text


FORMS = {
    "utf-8 mark": lambda t: t.encode("utf-8-sig"),
    "utf-16": lambda t: t.encode("utf-16"),
    "utf-16 big-endian, no mark": lambda t: t.encode("utf-16-be"),
    "utf-32": lambda t: t.encode("utf-32"),
    "windows-1252": lambda t: t.encode("cp1252"),
    "decomposed accents": lambda t: unicodedata.normalize("NFD", t),
    "crlf": lambda t: t.replace("\n", "\r\n"),
    "cr": lambda t: t.replace("\n", "\r"),
    "no last newline": str.rstrip,
    "tabs": lambda t: t.replace(" ", "\t"),
    "no-break spaces": lambda t: t.replace(" ", "\xa0"),
    "stray spaces": lambda t: (
        "  " + t.replace("\n", " \n  ").replace(",", " , ").replace("Bob", " Bob ")
    ),
    "blank lines": lambda t: "\n\n" + t.replace("\n", "\n\n"),
    "title": lambda t: "Ward 7, as of March\n\n" + t,
    "letter case": second_mentions_in_capitals,
    "lower-case keywords": lambda t: re.sub(r"(?m)^[A-Z_]{5,}", lambda m: m[0].lower(), t),
    "long days": lambda t: re.sub(r"\bMon\b", "Monday", t),
    "short days": lambda t: re.sub(r"\bThursday\b", "thu", t),
    "numbers as strings": lambda t: re.sub(r'": (\d+)', r'": "\1"', t),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("kind", PARTS)
def test_same_result(tmp_path, kind, format, form):
    content = FORMS[form](dumps(PARTS[kind], format))
    path = tmp_path / "a name that belies.json"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    assert read_as(kind, path) == PARTS[kind]


@pytest.mark.parametrize(
    ("name", "page"), [("Наталья", "cp1251"), ("Ελένη", "cp1253"), ("Łucja", "cp1250")]
)
def test_another_code_page_is_not_guessed(tmp_path, monkeypatch, name, page):
    ward = small_ward([name])
    (path := tmp_path / "ward.txt").write_bytes(dumps(ward, "txt").encode(page))
    with pytest.raises(InputError, match=r"line 20: .*INRC2_ENCODING"):
        read_scenario(path)
    monkeypatch.setenv("INRC2_ENCODING", page)
    assert read_scenario(path) == ward


def test_xml_may_declare_its_code_page(tmp_path):
    ward = small_ward(["Наталья"])
    (path := tmp_path / "ward.xml").write_bytes(
        dumps(ward, "xml").replace("UTF-8", "windows-1251").encode("cp1251")
    )
    assert read_scenario(path) == ward
