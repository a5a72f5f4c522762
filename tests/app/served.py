"""`inrc2-hh open` in a process of its own, as a planner starts it."""

import subprocess
import sys
from contextlib import contextmanager
from typing import NamedTuple
from urllib.parse import parse_qs, urlsplit

import httpx


class Served(NamedTuple):
    address: str
    process: subprocess.Popen
    client: httpx.Client  # with the token, under /api/v1


@contextmanager
def served(folder, *arguments):
    command = [sys.executable, "-m", "inrc2_hh", "open", *arguments, "--no-browser", "--port", "0"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = process.stdout.readline().strip()
            parts = urlsplit(address)
            headers = {"Authorization": f"Bearer {parse_qs(parts.query)['token'][0]}"}
            base = f"http://{parts.netloc}/api/v1"
            with httpx.Client(base_url=base, headers=headers, timeout=120, trust_env=False) as api:
                yield Served(address, process, api)
        finally:
            process.kill()
