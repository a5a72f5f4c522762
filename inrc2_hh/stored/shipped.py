"""Where the shipped checkpoints are."""

from pathlib import Path


def shipped(name: str, for_rounds: bool = False) -> Path:
    """A file of `checkpoints/`, which installs inside the package, or of `rounds/` in it."""
    from inrc2_hh import checkpoints

    folder = Path(checkpoints.__file__).parent
    if for_rounds:
        folder /= "rounds"
    return folder / name
