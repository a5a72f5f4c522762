"""Coverage-guided fuzzing of the text parser: python -m tests.formats.fuzz -max_total_time=60"""

import logging
import sys
import tempfile
from pathlib import Path

if __name__ == "__main__":
    import atheris

    with atheris.instrument_imports(include=["inrc2_hh.formats", "inrc2_hh.problem"]):
        from inrc2_hh.inrc2.files.files import dumps
    from tests.formats.samples import PARTS
    from tests.formats.test_properties import loads_or_is_refused

    logging.disable()
    corpus = Path(tempfile.mkdtemp())
    for kind, part in PARTS.items():
        (corpus / kind).write_text(dumps(part, "txt"), "utf-8")
    atheris.Setup([*sys.argv, str(corpus)], loads_or_is_refused)
    atheris.Fuzz()
