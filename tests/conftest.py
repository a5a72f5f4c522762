import logging
import os
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from inrc2_hh import generate
from inrc2_hh.cli.main import main
from inrc2_hh.inrc2.files.dataset import write_dataset
from tests.wards import DATA

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
# This machine's speed must not change what the tests see, and they must not store one for it.
os.environ["INRC2_SPEED"] = str(Path(__file__).with_name("cautious-speed.json"))


@pytest.fixture
def data():
    if not DATA.is_dir():
        pytest.skip(f"the organisers' data is not at {DATA}: set INRC2_DATA")
    return DATA


@pytest.fixture
def benchmark():
    folder = Path(os.environ.get("CURTOIS_DATA", DATA.parent / "curtois"))
    if not folder.is_dir():
        pytest.skip(f"the shift benchmark is not at {folder}: set CURTOIS_DATA")
    return folder


@pytest.fixture
def nottingham():
    folder = Path(os.environ.get("NOTTINGHAM_DATA", DATA.parent / "nottingham"))
    if not folder.is_dir():
        pytest.skip(f"the Nottingham wards are not at {folder}: set NOTTINGHAM_DATA")
    return folder


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, caplog, tmp_path, monkeypatch):
    """Runs a command in this process, in an empty folder.

    A string is split at spaces, and a list's words are passed as they are.
    """
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("signal.signal", lambda *_: None)

    def run(*parts):
        words = []
        for part in parts:
            if isinstance(part, str):
                words.extend(part.split())
            elif isinstance(part, list):
                words.extend(part)
            else:
                words.append(str(part))
        caplog.clear()
        try:
            status = main(words)
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        return Outcome(status, out, err + caplog.text)

    root = logging.getLogger()
    handlers = list(root.handlers)
    yield run
    # Hydra leaves a handler behind, on a stream that is closed with this test.
    for handler in set(root.handlers) - set(handlers):
        if type(handler) in (logging.StreamHandler, logging.FileHandler):
            root.removeHandler(handler)


@pytest.fixture
def ward(tmp_path):
    """A generated dataset of 20 nurses and 2 weeks, as text files in the test's folder."""
    dataset = generate(20, 2, seed=1)
    write_dataset(tmp_path, dataset, "txt")
    return dataset
