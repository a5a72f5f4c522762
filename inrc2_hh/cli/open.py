"""Open a ward on the planner's page: serve it on this computer, and show it in the browser.

With no file, the page offers the workbooks in the current folder, and a new ward. Ctrl-C stops it.
"""

import os
import secrets
import socket
import sys
import threading
import webbrowser
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from pathlib import Path

from inrc2_hh.cli.arguments import path
from inrc2_hh.model.errors import InputError, require_count

EXAMPLE = "ward.xlsx"
_LOOPBACK = "127.0.0.1"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("ward", type=path, nargs="?", help="the ward's workbook")
    summary = "only print the page's address"
    parser.add_argument("--no-browser", action="store_true", help=summary)
    summary = "default: 0, for any that is free"
    parser.add_argument("--port", type=int, default=0, metavar="N", help=summary)


def run(args: Namespace) -> int:
    ward = _workbook(args.ward) if args.ward else None
    with _listening(args.port) as listening, suppress(KeyboardInterrupt):
        token = secrets.token_urlsafe(32)
        address = f"http://{_LOOPBACK}:{listening.getsockname()[1]}/?token={token}"
        print(address, flush=True)
        if sys.stderr.isatty():
            print("Leave this window open while you work. Ctrl-C stops.", file=sys.stderr)
        if not args.no_browser:  # A browser in the terminal would not return.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        # These are slow to import, and a request waits on the socket meanwhile.
        from inrc2_hh.app.folder import Folder
        from inrc2_hh.app.server import serve

        serve(listening, Folder(ward.parent, ward.name) if ward else Folder(Path()), token)
    return 0


def _workbook(given: Path) -> Path:
    ward = given.resolve()
    if not ward.is_file():
        raise InputError("there is no such file. Leave it out to start a new ward", file=str(given))
    if ward.suffix.lower() not in (".xlsx", ".xlsm"):
        cause = "the page opens only workbooks. `inrc2-hh convert` makes one of any ward's file"
        raise InputError(cause, file=str(given))
    return ward


def _listening(port: int) -> socket.socket:
    require_count("the port", port, most=65_535)
    try:
        return socket.create_server((_LOOPBACK, port))
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else str(error)
        raise InputError(f"port {port} cannot be used: {cause}. Leave out --port") from None
