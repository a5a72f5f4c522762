import pytest

from inrc2_hh.cli.main import COMMANDS
from inrc2_hh.inrc2.files.files import read
from inrc2_hh.solve.budget import week_timing
from inrc2_hh.stored.speed import CAUTIOUS_RATE, work_rate


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_shows_an_example(cli, command):
    status, out, _ = cli(command, "--help")
    assert status == 0
    assert f"example:\n  inrc2-hh {command}" in out


def test_a_dataset_converts_without_loss(cli, ward, tmp_path):
    cli("generate --out a")
    (tmp_path / "a/notes.txt").write_text("not a ward")
    assert "Left out a/notes.txt" in cli("convert a b --to xml").out
    cli("convert b c --to json")
    cli("convert c d --to txt")
    converted = {path.name: path.read_text() for path in (tmp_path / "d").iterdir()}
    assert converted == {path.name: path.read_text() for path in (tmp_path / "a").glob("*-*")}
    assert len(converted) == 14


def test_the_organisers_files_convert(cli, data, tmp_path):
    assert cli("convert", data / "txt/n005w4", "x --to xml").status == 0
    name = "Solution_H_0-WD_1-2-3-3/Sol-n005w4-1-0"
    assert read(tmp_path / f"x/{name}.xml") == read(data / f"txt/n005w4/{name}.txt")


def test_nothing_is_replaced_unasked(cli, ward):
    assert cli("convert WD-g020w2-0.txt WD-g020w2-1.txt").status == 2
    assert cli("generate --nurses 20 --weeks 2 --seed 1 --out .").status == 0
    assert "--force" in cli("generate --nurses 20 --weeks 2 --seed 2 --out .").err
    assert cli("generate --nurses 20 --weeks 2 --seed 2 --out . --force").status == 0


def test_benchmark_stores_the_speed_that_turns_time_into_work(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("INRC2_SPEED", str(speed := tmp_path / "config/speed.json"))
    out = cli("benchmark --work 2e7 --no-store").out
    assert "stand-in for the organisers'" in out
    assert not speed.exists()
    cli("benchmark --work 2e7")
    assert speed.exists()
    assert week_timing(1000).work_in(12, work_rate()) == int(10 * work_rate())
    speed.write_text("{")
    assert work_rate() == CAUTIOUS_RATE
