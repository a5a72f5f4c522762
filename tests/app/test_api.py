"""The JSON API: who gets in, and that nothing is lost."""

import ast
import base64
import io
import json
import os
import socket
import stat
import time
import zipfile
from pathlib import Path

import pytest
from fastapi.testclient import TestClient

import inrc2_hh
from inrc2_hh import WardDraft
from inrc2_hh.app.folder import Folder
from inrc2_hh.app.guard import MOST_BYTES
from inrc2_hh.app.server import application
from tests.app.served import served
from tests.app.wards import large, with_rows, words_of
from tests.wards import FIXTURES, ROOT

HERE = "http://127.0.0.1:8123"
WARD = "/api/v1/wards/ward.xlsx"
TOKEN = {"Authorization": "Bearer secret"}
SICK = {"words": [{"nurse": "Jo", "date": "2027-02-01", "word": "sick"}]}
PERIOD = {"first": "2027-02-01", "last": "2027-02-28"}


def client_of(folder, headers=TOKEN):
    """It calls the application in this process, and opens no socket."""
    return TestClient(application(folder, "secret", 8123), base_url=HERE, headers=headers)


@pytest.fixture
def folder(planned, tmp_path):
    return Folder(tmp_path)


@pytest.fixture
def api(folder):
    return client_of(folder)


def is_jo_sick(state):
    return state["roster"]["nurses"][9]["words"][0] == "sick"


def search_when(api, condition):
    deadline = time.monotonic() + 300
    while not condition(state := api.get(f"{WARD}/search").json()):
        assert time.monotonic() < deadline and state["status"] not in ("done", "failed"), state
        time.sleep(0.05)
    return state


def test_every_route_and_file_needs_the_token(folder, api):
    paths = api.get("/api/v1/openapi.json").json()["paths"]
    requests = [(method, path.format(name="ward.xlsx")) for path in paths for method in paths[path]]
    requests += [
        ("get", path) for path in ("/", "/js/main.js", "/api/v1/openapi.json", "/?token=é")
    ]
    for headers in ({}, {"Authorization": "Bearer wrong"}, {"Cookie": "inrc2-hh-8123=wrong"}):
        stranger = client_of(folder, headers)
        assert {stranger.request(*request).status_code for request in requests} == {401}
        assert not stranger.cookies


def test_the_address_sets_a_cookie_that_only_this_page_can_use(folder):
    browser = client_of(folder, {})
    page = browser.get("/?token=secret")
    assert "HttpOnly; SameSite=Strict" in page.headers["set-cookie"]
    policy = page.headers["content-security-policy"]
    assert "default-src 'none'" in policy and "unsafe" not in policy
    assert browser.get(WARD, headers={"Origin": HERE}).headers["cache-control"] == "no-store"
    assert browser.get(WARD).status_code == 200
    assert browser.get(WARD, headers={"Sec-Fetch-Site": "same-site"}).status_code == 403


@pytest.mark.parametrize(
    "header",
    [
        {"Host": "ward.example:8123"},
        {"Host": "127.0.0.1:8124"},
        {"Origin": "http://ward.example"},
        {"Origin": "http://127.0.0.1:8124"},
        {"Origin": "null"},
    ],
)
def test_a_foreign_host_or_origin_is_refused_even_with_the_token(api, header):
    assert api.patch(WARD, json=SICK, headers=header).status_code == 403
    assert not api.get(WARD).json()["has_edits"]


def test_a_large_request_is_refused_whether_or_not_it_says_its_length(api):
    for content in (b" " * (MOST_BYTES + 1), iter([b" " * MOST_BYTES, b" "])):
        assert api.patch(WARD, content=content).status_code == 413


def test_no_name_leads_out_of_the_folder(planned, tmp_path):
    inner = tmp_path / "inner"
    inner.mkdir()
    (inner / "link.xlsx").symlink_to(planned.path)
    api = client_of(Folder(inner))
    assert api.get("/api/v1/wards").json()["names"] == []
    for name in ("link.xlsx", "..%2Fward.xlsx", "..%5Cward.xlsx", "%00", "%2E%2E"):
        assert api.get(f"/api/v1/wards/{name}").status_code == 404
    assert api.get("/%2E%2E/server.py").status_code == 404
    for name in ("../out", str(tmp_path / "out"), "..\\out", ".", "link", "界" * 99):
        assert api.post("/api/v1/wards", json={"name": name, "period": PERIOD}).status_code == 400
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["inner", "link.xlsx", "ward.xlsx"]


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        ({"wrods": []}, 422, "wrods"),
        ({"words": [{"nurse": "Jo", "date": "soon", "word": ""}]}, 422, "date"),
        ({**SICK, "pin": [{"nurse": "Joe", "date": "2027-02-01"}]}, 400, "unknown nurse 'Joe'"),
        ({"cells": [{"table": "staff", "row": 3, "column": "Name", "text": "x"}]}, 400, "row"),
        ({"cells": [{"table": "staff", "row": 4, "column": "Age", "text": "x"}]}, 400, "Age"),
        ({"period": {"first": "9999-12-01", "last": "9999-12-31"}}, 400, "between"),
    ],
)
def test_a_bad_edit_is_named_and_none_of_it_is_taken(api, body, status, words):
    before = api.get(WARD).json()
    answer = api.patch(WARD, json=body)
    assert answer.status_code == status and words in answer.json()["error"]
    assert api.get(WARD).json() == before


def test_undo_and_redo(api, planned):
    api.patch(WARD, json=SICK)
    undone = api.patch(WARD, json={"go": "undo"}).json()
    assert not (is_jo_sick(undone) or undone["has_edits"] or planned.draft_path.exists())
    assert is_jo_sick(api.patch(WARD, json={"go": "redo"}).json())
    assert not is_jo_sick(api.patch(WARD, json={"go": "discard"}).json())
    assert is_jo_sick(api.patch(WARD, json={"go": "undo"}).json())


def test_a_stale_tab_or_a_second_server_overwrites_nothing(api, tmp_path):
    second = client_of(Folder(tmp_path))
    stale = [(each, {"revision": each.get(WARD).json()["revision"]}) for each in (api, second)]
    api.patch(WARD, json=SICK)
    for client, revision in stale:
        assert client.patch(WARD, json={"go": "discard", **revision}).status_code == 409
        assert client.post(f"{WARD}/save", json=revision).status_code == 409
        assert is_jo_sick(client.get(WARD).json())


def test_a_workbook_that_changed_on_disk(api, planned, tmp_path):
    api.get(WARD)
    theirs = planned.with_cells({("staff", 4, "Share"): "50%"}).save()
    state = api.get(WARD).json()
    assert state["roster"]["nurses"][0]["share"] == 50 and "read again" in state["notes"][0]
    api.patch(WARD, json=SICK)
    theirs = theirs.with_cells({("staff", 4, "Share"): "40%"}).save()
    restarted = client_of(Folder(tmp_path))
    assert restarted.get(WARD).json()["changed_on_disk"]
    assert restarted.post(f"{WARD}/save", json={}).status_code == 409
    state = restarted.post(f"{WARD}/save", json={"as_copy": True}).json()
    assert theirs.is_current() and not state["has_edits"] and not planned.draft_path.exists()
    assert words_of(WardDraft(tmp_path / "ward (my edits).xlsx"))["Jo", "2027-02-01"] == "sick"


def test_a_workbook_that_was_deleted_is_put_back_with_its_edits(api, planned):
    api.patch(WARD, json=SICK)
    os.remove(planned.path)
    assert api.get(WARD).json()["changed_on_disk"]
    assert is_jo_sick(api.post(f"{WARD}/save", json={"as_copy": True}).json())
    assert os.path.exists(planned.path)


def test_a_failed_save_leaves_the_workbook_and_the_edits(api, planned, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    api.patch(WARD, json=SICK)
    monkeypatch.setattr(os, "fsync", full)
    assert "No space left" in api.post(f"{WARD}/save", json={}).json()["error"]
    assert planned.is_current() and WardDraft(planned.path, resume=True).has_edits


@pytest.mark.parametrize("content", ["{", '{"format": "inrc2-hh draft", "version": 2}'])
def test_edits_that_cannot_be_read_are_set_aside(api, planned, content):
    planned.draft_path.write_text(content)
    assert "set aside" in api.get(WARD).json()["notes"][0]
    assert planned.draft_path.with_suffix(".unread").read_text() == content


def test_a_draft_of_version_1_is_resumed(tmp_path):
    content = (FIXTURES / "draft-v1.json").read_text()
    (tmp_path / ".ward.xlsx.draft.json").write_text(content)
    (tmp_path / "ward.xlsx").write_bytes(base64.b64decode(json.loads(content)["workbook"]))
    nurse = WardDraft(tmp_path / "ward.xlsx", resume=True).save().roster().nurses[0]
    assert (nurse.name, nurse.words[0], str(nurse.pinned[0])) == ("Anna", "Night", "2027-03-01")


def test_edits_outlast_a_killed_server_that_listens_on_loopback(planned, tmp_path):
    with served(tmp_path, "ward.xlsx") as first:
        assert first.address.startswith("http://127.0.0.1:")
        assert first.client.patch("/wards/ward.xlsx", json=SICK).is_success
    assert stat.S_IMODE(planned.draft_path.stat().st_mode) == 0o600
    with served(tmp_path) as second:
        assert second.address.partition("token=")[2] != first.address.partition("token=")[2]
        assert is_jo_sick(second.client.get("/wards/ward.xlsx").json())
    assert planned.is_current()


def test_the_command_names_what_it_cannot_open(cli):
    Path("ward.txt").touch()
    assert "no such file" in cli("open gone.xlsx").err
    assert "convert" in cli("open ward.txt").err
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = cli("open --no-browser --port", taken.getsockname()[1])
    assert outcome.status == 2 and "cannot be used" in outcome.err


@pytest.mark.parametrize("ending", ["stop", "crash"])
def test_a_search_that_is_cut_short_keeps_its_best(tmp_path, ending):
    # The ward is large and no roster meets its wishes, so the search does not end early.
    draft = large(tmp_path / "ward.xlsx", 40, "2027-03-01", "2027-03-31")
    with_rows(draft, "wishes", {"Who": "all", "Days": "Fri-Sun", "Wish": "off"}).keep()
    folder = Folder(tmp_path)
    api = client_of(folder)
    assert api.post(f"{WARD}/search", json={"seconds": 600}).status_code == 202
    process = folder.desk("ward.xlsx").search().process
    try:
        search_when(api, lambda state: state["best"])
        assert api.post(f"{WARD}/search", json={}).status_code == 409
        assert api.get(WARD).json()["has_search"]
        if ending == "stop":
            api.delete(f"{WARD}/search")
        else:
            process.kill()
        state = search_when(api, lambda state: state["proposals"])
    finally:
        process.kill()
    assert ("ended unexpectedly" in state["error"]) == (ending == "crash")
    (proposal,) = state["proposals"]
    roster = api.patch(WARD, json={"words": proposal["changes"]}).json()["roster"]
    assert (roster["cost"], roster["empty_cells"]) == (proposal["cost"], 0)


def test_calendars_are_of_the_saved_ward_and_come_with_their_warnings(api):
    api.patch(WARD, json={"words": [{"nurse": "Lena", "date": "2027-02-01", "word": "Night"}]})
    assert api.post(f"{WARD}/calendars").status_code == 409
    api.post(f"{WARD}/save", json={})
    calendars = api.post(f"{WARD}/calendars").json()
    assert "breaks a must" in calendars["notes"][0]
    with zipfile.ZipFile(io.BytesIO(base64.b64decode(calendars["archive"]))) as archive:
        assert len(archive.namelist()) == 12 and b"Night" in archive.read("Lena.ics")


def test_the_manual_lists_exactly_the_routes_that_there_are(api):
    paths = api.get("/api/v1/openapi.json").json()["paths"]
    routes = {f"{method.upper()} {path[7:]}" for path in paths for method in paths[path]}
    lines = (ROOT / "docs/page.md").read_text().splitlines()
    assert {
        line.split("`")[1] for line in lines if line.startswith("| `") and " /" in line
    } == routes


def test_the_page_calls_only_the_public_api():
    for path in ROOT.glob("inrc2_hh/app/*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            module = getattr(node, "module", "")
            if module == "inrc2_hh":
                assert {each.name for each in node.names} <= set(inrc2_hh.__all__), path
            elif module.startswith("inrc2_hh.") and not module.startswith("inrc2_hh.app"):
                assert module.startswith("inrc2_hh.wards.drafts"), path
                assert "results" in (module.split(".")[-1], node.names[0].name), path
