"""Show that two checkouts give the same rosters, byte for byte, for one seed and amount of work.

    python -m tests.same_rosters OTHER_CHECKOUT [horizons] [weeks] [wards] [months]

Each checkout rosters the cases below in a process of its own, through the commands and the public
API alone. The organisers' data and the shift benchmark are included where they are present.

An amended week starts from a roster that HiGHS found, and so does a search that finds none itself.
Which of several equally good ones that is can depend on how the model is written down. So a case of
the competition in which HiGHS was asked may differ: it is shown with its costs, and is no failure.
"""

import contextlib
import io
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from unittest import mock

ROOT = Path(__file__).resolve().parents[1]
DATA = Path(os.environ.get("INRC2_DATA", ROOT / "../shared/inrc2")).resolve()
BENCHMARK = Path(os.environ.get("CURTOIS_DATA", DATA.parent / "curtois")).resolve()
PUBLIC = ["n005w4_0_1-2-3-3", "n021w4_0_5-4-1-2", "n030w4_1_6-2-9-1", "n060w4_1_6-1-1-5"]
SEED = 1


def command(text):
    from inrc2_hh.cli.main import main

    with contextlib.redirect_stdout(io.StringIO()):
        status = main(text.split())
    assert status in (0, 1), text


def horizons():
    """Whole horizons through `simulate`, under several settings."""
    from inrc2_hh import Settings, generate, read_instance, simulate, write

    variants = [
        {},
        {"settings": Settings("tuned")},
        {"settings": Settings("bandit", lookahead=2)},
        {"settings": Settings(futures=4, candidates=3)},
        {"hindsight": True},
        {"use_memory": False},
    ]
    instances = {f"generated-{n}": generate(12 + n, 2 + n % 3, n).instance() for n in range(30)}
    if DATA.is_dir():
        instances |= {name: read_instance(name, DATA) for name in PUBLIC}
    for number, (name, instance) in enumerate(instances.items()):
        work = 1_000_000 * len(instance[0].nurses)
        result = simulate(*instance, seed=SEED, work=work, **variants[number % len(variants)])
        text = ""
        for roster in result.rosters:
            write("week.txt", roster)
            text += Path("week.txt").read_text()
        yield f"horizon-{name}", text, result.score.cost


def weeks():
    """Single weeks through `solve`: plain, amended, and with too little work to be feasible."""
    from inrc2_hh import generate, read_roster, score, write

    for number in range(6):
        scenario, history, (week, *_) = generate(20 + 6 * number, 4, number).instance()
        for name, part in (("s.txt", scenario), ("h.txt", history), ("w.txt", week)):
            write(name, part)
        solve = f"solve --sce s.txt --his h.txt --week w.txt --rand {SEED} --force"
        away = scenario.nurses[number].name
        pinned = scenario.nurses[-1].name
        amend = "--work 3e7 --from week.txt"
        for name, flags in (
            ("week", "--work 5e7"),
            ("week-absence", f"{amend} --past Tue --absent {away}"),
            ("week-pin", f"{amend} --absent {away} Fri --pin {pinned} Sat Night --change-cost 20"),
            ("week-rescue", "--work 1"),
        ):
            command(f"{solve} {flags} --sol {name}.txt")
            roster = read_roster(f"{name}.txt", scenario)
            cost = score(scenario, history, [week], [roster]).cost
            yield f"{name}-{number}", Path(f"{name}.txt").read_text(), cost


def planned(path, flags):
    command(f"plan {path} --out rota.csv --force --rand {SEED} {flags}")
    return Path("rota.csv").read_text()


def wards():
    """Varied wards through Python and through `plan`, and the shift benchmark."""
    from inrc2_hh import generate_ward, plan, write_rota, write_ward

    for number in range(30):
        ward = generate_ward(number, 8 + number, 2 + number % 4)
        if number % 3:
            rota = plan(ward, seed=SEED, work=40_000_000, jobs=number % 3).rota
            write_rota("rota.csv", ward, rota)
            yield f"ward-varied-{number}", Path("rota.csv").read_text(), None
        else:
            write_ward("varied.txt", ward)
            yield f"ward-varied-{number}", planned("varied.txt", "--work 4e7"), None
    for number in (1, 2, 4, 5, 7, 8):
        path = BENCHMARK / f"instances/Instance{number}.txt"
        if path.exists():
            yield f"ward-benchmark-{number}", planned(path, "--work 1e8"), None


def months():
    """The example ward: a month, the next with its history and fixed cells, and a mended one."""
    from inrc2_hh import read_rota, read_ward

    for month in range(1, 5):
        command(f"new dated.txt --month 2027-{month:02} --force")
        blank = Path("dated.txt").read_text().partition("[roster]")[0]
        yield f"ward-month-{month}", planned("dated.txt", "--work 1e8"), None
        ward = read_ward("dated.txt")
        rows = read_rota("rota.csv", ward).rows(ward)
        table = [["Nurse", *(str(ward.date(day)) for day in range(ward.days + 2))]]
        for name, row in rows.items():
            table.append([name, *(shift or "off" for shift in row), "", ""])
        table[2][-1] = "off"
        table[3][-2] = "Night"
        Path("dated.txt").write_text(blank + roster_table(table))
        following = f"--work 1e8 --month 2027-{month + 1:02}"
        yield f"ward-next-month-{month}", planned("dated.txt", following), None
        table[month + 3][16:20] = ["sick"] * 4
        Path("dated.txt").write_text(blank + roster_table(table))
        mending = f"--work 5e7 --mend 2027-{month:02}-14"
        yield f"ward-mended-{month}", planned("dated.txt", mending), None
        yield (
            f"ward-mended-cheaply-{month}",
            planned("dated.txt", f"{mending} --change-cost 3"),
            None,
        )


def roster_table(table):
    return "\n[roster]\n" + "".join(" | ".join(row) + "\n" for row in table)


def rosters_of(checkout, kinds):
    """By case, the roster's text, its cost, and whether HiGHS was asked."""
    with tempfile.TemporaryDirectory() as folder:
        process = subprocess.run(
            [sys.executable, "-P", __file__, "--roster", *kinds],
            cwd=folder,
            env={**os.environ, "PYTHONPATH": str(checkout)},
            capture_output=True,
            text=True,
        )
    if process.returncode:
        sys.exit(f"{checkout} failed:\n{process.stderr[-3000:]}")
    package, rosters = json.loads(process.stdout)
    if Path(package).resolve().parents[1] != checkout:
        sys.exit(f"{checkout} is not a checkout: Python imported {package}")
    return rosters


def compare(other, kinds):
    ours = rosters_of(ROOT, kinds)
    theirs = rosters_of(other, kinds)
    status = 0
    for name, (text, cost, asked_highs) in ours.items():
        other_text, other_cost, _ = theirs[name]
        if text == other_text:
            continue
        if asked_highs and not name.startswith("ward"):
            print(f"{name} differs after asking HiGHS: cost {cost} here, {other_cost} there")
        else:
            print(f"{name} DIFFERS")
            status = 1
    for kind in ("horizon", "week", "ward"):
        names = [name for name in ours if name.startswith(kind)]
        same = [name for name in names if ours[name][0] == theirs[name][0]]
        print(f"{kind}: {len(same)} of {len(names)} are the same")
    return status


def roster_all(kinds):
    import highspy
    import scipy.optimize

    import inrc2_hh

    rosters = {}
    # An older checkout reaches HiGHS through SciPy.
    with (
        mock.patch("scipy.optimize.milp", wraps=scipy.optimize.milp) as milp,
        mock.patch("highspy.Highs", wraps=highspy.Highs) as highs,
    ):
        for cases in (horizons, weeks, wards, months):
            for name, text, cost in cases() if not kinds or cases.__name__ in kinds else ():
                rosters[name] = text, cost, milp.called or highs.called
                milp.reset_mock()
                highs.reset_mock()
    print(json.dumps([inrc2_hh.__file__, rosters]))


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    if sys.argv[1] == "--roster":
        roster_all(sys.argv[2:])
    else:
        sys.exit(compare(Path(sys.argv[1]).resolve(), sys.argv[2:]))
