"""The warnings that the Python API logs, caught so that the page can show them."""

import logging
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager


class _Collector(logging.Handler):
    """Other threads serve other requests, so only this one's warnings count."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.notes: list[str] = []
        self._thread = threading.get_ident()

    def emit(self, record: logging.LogRecord) -> None:
        is_about_compiling = record.name.startswith("inrc2_hh.engine.")
        if record.thread == self._thread and not is_about_compiling:
            text = re.sub(r"^(warning|note): ", "", record.getMessage())
            text = text.replace(", with --mend ", ", from ")
            self.notes.append(text[:1].upper() + text[1:])


@contextmanager
def collected_notes() -> Iterator[list[str]]:
    collector = _Collector()
    logger = logging.getLogger("inrc2_hh")
    logger.addHandler(collector)
    try:
        yield collector.notes
    finally:
        logger.removeHandler(collector)
