"""Where the shipped checkpoints are."""

from pathlib import Path


def shipped(name: str) -> Path:
    """A file of `checkpoints/`, which installs inside the package."""
    from inrc2_hh import checkpoints

    return Path(checkpoints.__file__).with_name(name)
