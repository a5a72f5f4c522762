"""We reproduce what the organisers' own tools wrote."""

from functools import cache

import pytest

from inrc2_hh import next_history, read_history, read_instance, read_roster, score
from inrc2_hh.inrc2.files.files import read
from inrc2_hh.inrc2.validator import report_text


def test_all_86_reports_to_the_letter(data):
    folders = sorted((data / "validated").iterdir())
    assert len(folders) == 86
    instance_of = cache(read_instance)  # Most instances have several rosters.
    for folder in folders:
        scenario, history, weeks = instance_of(folder.stem, data)
        rosters = [read_roster(path, scenario) for path in sorted(folder.glob("sol-*"))]
        report = report_text(scenario, rosters, score(scenario, history, weeks, rosters))
        assert report == (folder / "validator.txt").read_text().rstrip("\n"), folder.name


@pytest.mark.parametrize("format", ["txt", "json"])
def test_the_example_of_the_rules_scores_1695(data, format):
    instance = read_instance("n005w4_0_1-2-3-3", data / format)
    files = sorted(
        (data / format / "n005w4/Solution_H_0-WD_1-2-3-3").glob("Sol-*"), key=lambda f: f.stem[-1]
    )
    assert score(*instance, [read_roster(path, instance.scenario) for path in files]).cost == 1695


@pytest.mark.parametrize(
    ("name", "format"),
    [("n005w4_0_1-2-3-3", "txt"), ("n005w4_0_1-2-3-3", "json"), ("n030w4_1_6-2-9-1", "xml")],
)
def test_the_simulators_histories(data, name, format):
    scenario, history, _ = read_instance(name, data / format)
    for week in range(4):
        roster = read_roster(data / f"simulated/{name}/sol-week{week}.{format}", scenario)
        history = next_history(scenario, history, roster)
        assert history == read_history(
            data / f"simulated/{name}/history-week{week}.{format}", scenario
        )


def test_every_file_loads_and_the_formats_agree(data):
    files = [
        p
        for p in data.rglob("*")
        if p.suffix in (".txt", ".xml", ".json") and p.stem != "validator"
    ]
    parts = {path: read(path) for path in files}
    compared = 0
    for path, part in parts.items():
        for format in ("xml", "json") if path.parent.parent == data / "txt" else ():
            twin = data / format / path.parent.name / f"{path.stem}.{format}"
            if twin in parts:
                assert parts[twin] == part, twin
                compared += 1
    assert compared == 14 * (14 + 17)
