"""`python -m inrc2_hh` is `inrc2-hh`."""

import sys

from inrc2_hh.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
