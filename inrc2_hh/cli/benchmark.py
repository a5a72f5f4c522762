"""Time this machine on rostering work, and print the seconds allowed for each week.

This is our stand-in for the organisers' benchmark program, not that program. Run it on an idle
machine. It also stores the speed by which the solver turns a timeout into work.
"""

import os
import subprocess
import sys
import tempfile
import time
from argparse import ArgumentParser, Namespace
from pathlib import Path

from inrc2_hh.cli.arguments import work
from inrc2_hh.cli.compiling import compile_or_quit
from inrc2_hh.engine.compiling import period_kernels
from inrc2_hh.formats.disk import make_folder
from inrc2_hh.formats.outputs import Kind, require_outputs
from inrc2_hh.inrc2.task import week_kernels
from inrc2_hh.solve.budget import allowance
from inrc2_hh.stored.speed import speed_file, store_work_rate

EXAMPLE = "--no-store"
_SIZES = (20, 30, 35, 40, 50, 60, 70, 80, 100, 110, 120)
# The stored speed leaves this margin, so that the clock seldom has to shorten a run.
_MARGIN = 0.85
_SPEED = Kind("a stored speed", ("json", "txt"), '.*"work_per_second"')


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--no-store", action="store_true", help="leave the solver's speed as it is")
    parser.add_argument(
        "--work", type=work, default=2 * 10**9, metavar="N", help="for each ward timed"
    )
    summary = "also measure moves a second, start-up and memory, up to 1,200 nurses (Linux only)"
    parser.add_argument("--profile", action="store_true", help=summary)


def run(args: Namespace) -> int:
    from inrc2_hh.inrc2.speed import REFERENCE_MACHINE, REFERENCE_RATE, measure

    if not args.no_store:
        make_folder(speed_file().parent)
        require_outputs([(speed_file(), _SPEED)])
    compile_or_quit(week_kernels())
    print("This is inrc2-hh's stand-in for the organisers' benchmark program.")
    rates = [measure(nurses, args.work).work for nurses in (30, 120)]
    speed = sum(rates) / len(rates) / REFERENCE_RATE
    print(f"This machine has {speed:.2f} times the speed of the reference, {REFERENCE_MACHINE},")
    print(
        "on which a week of N nurses is allowed 10 + 3 (N - 20) seconds.\n\nnurses  seconds a week"
    )
    for nurses in _SIZES:
        print(f"{nurses:6}  {allowance(nurses) / speed:14.1f}")
    if not args.no_store:
        path = store_work_rate(round(_MARGIN * min(rates), -6))
        print(f"\nThe solver's speed is stored in {path}.")
    if args.profile:
        _profile(args.work)
        _profile_period(args.work)
    return 0


def _profile(work_for_120: int) -> None:
    from inrc2_hh.inrc2.speed import measure
    from inrc2_hh.settings.options import Settings

    print("\nMillion moves/s are with two weeks of lookahead, under uniform and under the policy.")
    print("nurses  uniform  policy  choosing  start-up s  peak MB")
    for nurses in (30, 120, 1200):
        units = work_for_120 * nurses // 120
        uniform = measure(nurses, units, Settings("uniform", lookahead=2))
        policy = measure(nurses, units, Settings("policy", lookahead=2))
        seconds, megabytes = _footprint(nurses)
        rates = f"{uniform.moves / 1e6:7.1f}  {policy.moves / 1e6:6.1f}"
        print(
            f"{nurses:6}  {rates}  {policy.choosing_share:8.1%}  {seconds:10.2f}  {megabytes:7.0f}"
        )


def _profile_period(units: int) -> None:
    from inrc2_hh import Settings, WardEnv, generate_ward
    from inrc2_hh.inrc2.speed import speed_of

    compile_or_quit(period_kernels())
    env = WardEnv(generate_ward(4, 16, 4, 5, hard=True), work=units, methods=True)
    share = speed_of(env, Settings("policy")).choosing_share
    print(f"\nOn a hard ward's month, choosing methods and moves takes {share:.1%} of the time.")


def _footprint(nurses: int) -> tuple[float, float]:
    """A solver process's seconds to its first move, and its peak memory in MB."""
    from inrc2_hh.inrc2.files.files import write
    from inrc2_hh.inrc2.generator import generate

    scenario, history, weeks = generate(nurses, 8).instance()
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-P", "-c", _PROBE, "solve", "--sol", os.devnull]
        for flag, part in (("sce", scenario), ("his", history), ("week", weeks[0])):
            write(Path(folder, flag), part, "txt")
            command += [f"--{flag}", str(Path(folder, flag))]
        started = time.time()
        output = subprocess.run(
            [*command, "--work", "3e8"], capture_output=True, text=True, check=False
        )
    first_move, kilobytes = output.stdout.split()[-2:]
    return float(first_move) - started, int(kilobytes) / 1000


# Linux's own count of the peak, since `getrusage` includes the parent's.
_PROBE = """
import os, re, time
os.environ["OPENBLAS_NUM_THREADS"] = "1"
from inrc2_hh.cli.main import main
from inrc2_hh.env.search_env import SearchEnv
step = SearchEnv.step
times = []
def timed_step(env, action):
    times.append(time.time())
    return step(env, action)
SearchEnv.step = timed_step
main()
print(times[0], re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""
