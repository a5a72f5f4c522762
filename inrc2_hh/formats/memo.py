"""Answers that are slow to work out, kept as JSON in the user's cache.

Each file has a checksum. One that is damaged, or a cache that cannot be written, only costs time.
"""

import hashlib
import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

_SEAL_BYTES = 32


def recall(shelf: str, question: str) -> Any:
    """None if it has not been remembered."""
    try:
        sealed = _path(shelf, question).read_bytes()
    except OSError:
        return None
    content = sealed[_SEAL_BYTES:]
    if sealed[:_SEAL_BYTES] != _seal(question, content):
        return None
    return json.loads(content)


def remember(shelf: str, question: str, answer: object) -> None:
    """Processes that race write the same bytes, and a file that is half written fails its check."""
    path = _path(shelf, question)
    content = json.dumps(answer).encode()
    with suppress(OSError):
        path.parents[1].mkdir(mode=0o700, parents=True, exist_ok=True)
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(_seal(question, content) + content)


def _path(shelf: str, question: str) -> Path:
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    root = Path(os.environ.get("INRC2_CACHE") or Path(home, "inrc2-hh"))
    return root / shelf / hashlib.sha256(question.encode()).hexdigest()[:24]


def _seal(question: str, content: bytes) -> bytes:
    return hashlib.sha256(question.encode() + content).digest()
