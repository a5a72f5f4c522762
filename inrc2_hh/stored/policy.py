"""The policy's checkpoint: a safetensors file whose metadata says what the weights fit."""

import json
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from safetensors import SafetensorError
from safetensors.numpy import load, save

from inrc2_hh.formats.disk import FilePath, read_bytes, write_whole
from inrc2_hh.formats.stored import check_header, damage
from inrc2_hh.problem.errors import InputError
from inrc2_hh.stored.tuning import Cooling

FORMAT = "inrc2-hh policy"
VERSION = 1


@dataclass(frozen=True, eq=False)
class Checkpoint:
    """A perceptron with tanh between its layers.

    It puts out a logit for each heuristic, then one for each of `heats`: factors on `cooling`.
    """

    layers: list[tuple[np.ndarray, np.ndarray]]
    heuristics: list[str]
    observations: list[str]
    heats: list[float]
    cooling: Cooling
    largest_budget: float  # in training; it is shown no larger one, so as not to extrapolate
    seed: int
    config: dict[str, Any]


def save_checkpoint(path: FilePath, checkpoint: Checkpoint) -> None:
    about = {key: value for key, value in asdict(checkpoint).items() if key != "layers"}
    tensors = {
        f"{number}.{name}": np.ascontiguousarray(tensor, np.float32)
        for number, layer in enumerate(checkpoint.layers)
        for name, tensor in zip(("weight", "bias"), layer, strict=True)
    }
    # One entry, since safetensors writes several in no fixed order.
    metadata = {"inrc2-hh": json.dumps({"format": FORMAT, "version": VERSION, **about})}
    write_whole(path, save(tensors, metadata))


def load_checkpoint(path: FilePath) -> Checkpoint:
    data = read_bytes(path)
    try:
        tensors = load(data)
        header = json.loads(data[8 : 8 + int.from_bytes(data[:8], "little")])
        about = json.loads(header.get("__metadata__", {}).get("inrc2-hh", "{}"))
        check_header(about, FORMAT, VERSION)
        del about["format"], about["version"]
        layers = [(tensors[f"{n}.weight"], tensors[f"{n}.bias"]) for n in range(len(tensors) // 2)]
        checkpoint = Checkpoint(layers, **{**about, "cooling": Cooling(**about["cooling"])})
        _check_shapes(checkpoint)
    except (SafetensorError, ValueError, KeyError, TypeError, AttributeError) as error:
        cause = f"is not a usable policy checkpoint: {damage(error)}"
        raise InputError(cause, file=str(path)) from None
    return checkpoint


def _check_shapes(checkpoint: Checkpoint) -> None:
    numbers = [*checkpoint.heats, *asdict(checkpoint.cooling).values()]
    if not checkpoint.heats or not all(0 < number < 1e9 for number in numbers):
        raise ValueError("its temperatures are damaged")
    width = len(checkpoint.observations)
    for weight, bias in checkpoint.layers:
        if weight.shape != (len(bias), width) or not np.isfinite(weight.sum() + bias.sum()):
            raise ValueError("its weights are damaged, or do not fit its observations")
        width = len(bias)
    if width != len(checkpoint.heuristics) + len(checkpoint.heats):
        raise ValueError("its outputs do not fit its heuristics")
