import json

import pytest

from inrc2_hh.inrc2.ranking import rank

EXAMPLE = [
    [34, 35, 42, 32, 10, 12], [32, 24, 44, 33, 13, 15], [33, 36, 30, 12, 10, 17],
    [36, 32, 46, 32, 12, 13], [37, 30, 43, 29, 9, 4], [68, 29, 41, 55, 10, 5],
    [36, 30, 43, 58, 10, 4],
]  # fmt: skip


def test_the_worked_example_of_the_rules(cli, tmp_path):
    rows = [
        f"S{s},{i},{cost}" for s, costs in enumerate(EXAMPLE, 1) for i, cost in enumerate(costs, 1)
    ]
    (tmp_path / "r.csv").write_text("\n".join(["solver,instance,cost", *rows]))
    result = json.loads(cli("rank r.csv --json").out)
    assert result["ranks"]["S1"] == [3, 6, 3, 3.5, 3.5, 4]
    assert result["ranks"]["S7"] == [4.5, 3.5, 4.5, 7, 3.5, 1.5]
    means = [round(result["mean_ranks"][f"S{s}"], 2) for s in range(1, 8)]
    assert means == [3.83, 4.33, 3.58, 5.17, 3.08, 3.92, 4.08]
    assert sorted(result["finalists"]) == ["S1", "S3", "S5", "S6", "S7"]
    assert "Winner: S5" in cli("rank r.csv").out


def test_infeasible_and_missing_runs_tie_for_last(cli, tmp_path):
    text = (
        "Trial 7\n\nSolver;Instance;Trial;Cost\na;x;1;infeasible\nb;x;1;9,5\nc;x;2;1\nA;x;2,0;1\n"
    )
    (tmp_path / "r.csv").write_text(text, "utf-16")
    assert json.loads(cli("rank r.csv --json").out)["ranks"] == {
        "a": [2.5, 1.5],
        "b": [1, 3],
        "c": [2.5, 1.5],
    }
    assert "b lacks 1 of 2 runs" in cli("rank r.csv").err
    assert "a, b, c are tied, so every instance needs another trial" in cli("rank r.csv").out


def test_a_tie_for_the_last_place_enlarges_the_final():
    ranking = rank(
        {(name, "x", ""): cost for name, cost in zip("abcdefg", [1, 2, 3, 4, 5, 5, 6], strict=True)}
    )
    assert ranking.best(5) == list("abcdef")


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("a,x,2", "duplicate run"),
        ("b,x,-2", "not negative"),
        ("b,x,1.695", "ambiguous"),
        ("b,x", "cut short"),
    ],
)
def test_a_bad_row_is_refused(cli, tmp_path, row, cause):
    (tmp_path / "r.csv").write_text(f"solver,instance,cost\na,x,1\n{row}\n")
    status, _, err = cli("rank r.csv")
    assert status == 2
    assert "r.csv, line 3" in err
    assert cause in err


def test_a_table_with_nearly_all_runs_missing_is_refused(cli, tmp_path):
    rows = [f"solver{n},instance{n},1" for n in range(3000)]
    (tmp_path / "r.csv").write_text("\n".join(["solver,instance,cost", *rows]))
    assert "3,000 solvers in 3,000 heats" in cli("rank r.csv").err
