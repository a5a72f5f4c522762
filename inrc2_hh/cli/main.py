"""The entry points, which turn errors into messages and exit statuses."""

import argparse
import importlib
import io
import logging
import os
import sys
import traceback
from collections.abc import Callable, Sequence
from contextlib import suppress

from inrc2_hh import __version__
from inrc2_hh.cli.terminal import FittingFormatter, fitted
from inrc2_hh.model.errors import InputError

COMMANDS = {
    "open": "open a ward on the planner's page, in your browser",
    "new": "start a ward's workbook",
    "plan": "roster a ward's whole period, or mend its roster",
    "replace": "find who can step in for a nurse who is away",
    "calendar": "write a calendar file for each nurse",
    "solve": "roster one week, or amend its roster",
    "simulate": "roster a horizon week by week, with any solver",
    "validate": "score a roster afresh",
    "report": "write a roster as an HTML page and a CSV grid",
    "feasible": "decide whether any roster meets the hard rules",
    "bound": "give a cost that no roster is below",
    "generate": "make a dataset or a ward of any size",
    "convert": "convert files between text, XML, JSON and workbooks",
    "rank": "rank solvers as the competition did",
    "benchmark": "time this machine, and print the seconds allowed",
    "evaluate": "run solvers over instances and seeds (Hydra)",
    "ablate": "compare variants of the solver (Hydra)",
    "train": "train the policy (Hydra)",
    "tune": "tune the fixed probabilities and cooling (Hydra)",
    "fit": "fit the lookahead (Hydra)",
}
_HYDRA_COMMANDS = ("evaluate", "ablate", "train", "tune", "fit")
_PLANNERS_COMMANDS = ("open", "new", "plan", "replace", "calendar")
_INTERNAL_ERROR = 70  # EX_SOFTWARE, by custom
_THREAD_POOLS = ("OMP", "OPENBLAS", "MKL", "NUMBA", "NUMEXPR", "BLIS")


def main(arguments: Sequence[str] | None = None) -> int:
    """Without arguments it is the whole process, and takes those of the command line."""
    if arguments is None:
        return _without_waiting(main(sys.argv[1:]))
    arguments = list(arguments)
    listing = "\n".join(f"  {name:10} {summary}" for name, summary in COMMANDS.items())
    parser = argparse.ArgumentParser(
        "inrc2-hh",
        description=f"Nurse rostering, for any ward and for INRC-II.\n\ncommands:\n{listing}",
        epilog="example:\n  inrc2-hh new ward.xlsx\n  inrc2-hh plan ward.xlsx --out planned.xlsx",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"inrc2-hh {__version__}")
    parser.add_argument(
        "command", choices=COMMANDS, metavar="COMMAND", help="each has its own --help"
    )
    command = parser.parse_args(arguments[:1]).command
    # The competition's messages stay on one line, for the scripts that drive it.
    is_for_planners = command in _PLANNERS_COMMANDS or _names_a_ward(command, arguments[1:])
    return _guarded(lambda: _run(command, f"inrc2-hh {command}", arguments[1:]), is_for_planners)


def _names_a_ward(command: str, arguments: list[str]) -> bool:
    if command == "convert":
        from inrc2_hh.wards.files.files import is_ward_file

        return any(os.path.isfile(word) and is_ward_file(word) for word in arguments[:1])
    return command not in _HYDRA_COMMANDS and any(map(os.path.isfile, arguments[:1]))


def solver() -> int:
    return _without_waiting(_guarded(lambda: _run("solve", "inrc2-solver", sys.argv[1:])))


def _without_waiting(status: int) -> int:
    """HiGHS may still be at work on an answer that nobody wants, and Python would wait for it."""
    highs = sys.modules.get("inrc2_hh.engine.exact.highs")
    if highs is not None and highs.is_running():
        with suppress(OSError):
            sys.stdout.flush()
            sys.stderr.flush()
        os._exit(status)
    return status


def _run(command: str, program: str, arguments: list[str]) -> int:
    if command in _HYDRA_COMMANDS:
        from inrc2_hh.cli.experiments import run

        return run(command, arguments)
    module = importlib.import_module(f"inrc2_hh.cli.{command}")
    parser = argparse.ArgumentParser(
        program,
        description=module.__doc__,
        epilog=f"example:\n  {program} {module.EXAMPLE}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    module.add_arguments(parser)
    return int(module.run(parser.parse_args(arguments)))


def _guarded(command: Callable[[], int], fits_lines: bool = False) -> int:
    # The rules allow one core. Libraries read these when they are first imported.
    os.environ.update(
        {f"{pool}_NUM_THREADS": "1" for pool in _THREAD_POOLS}, VECLIB_MAXIMUM_THREADS="1"
    )
    handler = logging.StreamHandler()
    if fits_lines:
        handler.setFormatter(FittingFormatter())
    logging.basicConfig(format="%(message)s", handlers=[handler])
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = command()
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (InputError, OSError) as error:
        if os.environ.get("INRC2_TRACEBACK"):
            traceback.print_exception(error)
        message = f"error: {error}"
        print(fitted(message, sys.stderr) if fits_lines else message, file=sys.stderr)
    except MemoryError:
        print("error: there is not enough memory for this input", file=sys.stderr)
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return 130
    except Exception as error:
        _tell_of_bug(error)
        return _INTERNAL_ERROR
    return 2


def _tell_of_bug(error: Exception) -> None:
    if os.environ.get("INRC2_TRACEBACK"):
        traceback.print_exception(error)
    frames = traceback.extract_tb(error.__traceback__)
    place = f"{os.path.basename(frames[-1].filename)}, line {frames[-1].lineno}"
    cause = " ".join(f"{type(error).__name__}: {error}".split())[:300]
    print(
        f"internal error in inrc2-hh {__version__} ({place}): {cause}. Please report this line "
        "with the command and its input files; INRC2_TRACEBACK=1 shows more.",
        file=sys.stderr,
    )
