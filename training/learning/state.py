"""`state.pt`: how far a training run is, so that the same command can go on from there."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any

import torch

from inrc2_hh.env.observation import OF_THE_WARD
from inrc2_hh.formats.disk import write_whole
from inrc2_hh.model.errors import InputError
from inrc2_hh.training.config import Train

VERSION = 2


def save_state(path: Path, config: Train, **content: Any) -> None:
    data = io.BytesIO()
    torch.save({"version": VERSION, "recipe": _recipe(config), **content}, data)
    write_whole(path, data.getvalue())


@contextmanager
def opened_state(path: Path, config: Train) -> Iterator[dict[str, Any]]:
    try:
        state = torch.load(path, weights_only=True)
        recipe = _recipe(config)
        state["recipe"] = _filled(state["recipe"], asdict(Train()), recipe)
        if state["version"] == 1:
            _migrate(state)
        if state["version"] != VERSION or state["recipe"] != recipe:
            raise ValueError("it is of another config or version")
        print(f"Going on from {path}.")
        yield state
    except Exception as error:  # torch raises many kinds for a damaged file.
        raise InputError(
            f"cannot be resumed ({error}): choose another out=", file=str(path)
        ) from None


def _recipe(config: Train) -> dict[str, Any]:
    """What must be the same for a run to be resumed: all but its length and its head starts."""
    recipe = config.provenance()
    del recipe["algorithm"]["rounds"]
    recipe["algorithm"].pop("head_starts", None)  # No play depends on them.
    return recipe


def _migrate(state: dict[str, Any]) -> None:
    """Version 1 did not observe the ward. Those inputs get weights of 0."""
    state["version"] = 2
    if state["recipe"]["policy"]["sees"]:
        return
    for place, (name, weights) in enumerate(state["policy"].items()):
        if name.endswith("_net.0.weight") or (
            name == "action_net.weight" and not state["recipe"]["policy"]["hidden"]
        ):
            state["policy"][name] = _widened(weights)
            moments = state["optimizer"]["state"].get(place, {})
            moments |= {key: _widened(value) for key, value in moments.items() if key != "step"}


def _widened(weights: torch.Tensor) -> torch.Tensor:
    return torch.nn.functional.pad(weights, (0, len(OF_THE_WARD)))


def _filled(old: Any, defaults: Any, today: Any) -> Any:
    """The old recipe, with today's further keys at their defaults."""
    if not (isinstance(old, dict) and isinstance(defaults, dict) and isinstance(today, dict)):
        return old
    added = {key: defaults[key] for key in today if key in defaults and key not in old}
    return added | {key: _filled(old[key], defaults.get(key), today.get(key)) for key in old}
