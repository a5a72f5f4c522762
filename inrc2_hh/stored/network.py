"""A small trained network: run with NumPy, and kept as a safetensors file that says what it fits.

Importing torch would cost a short week too much of its time.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np
from safetensors import SafetensorError
from safetensors.numpy import load, save

from inrc2_hh.formats.disk import FilePath, read_bytes, write_whole
from inrc2_hh.formats.stored import check_header, damage
from inrc2_hh.model.errors import InputError

Layers = list[tuple[np.ndarray, np.ndarray]]


@dataclass(frozen=True, eq=False)
class Network:
    """A perceptron with tanh between its layers."""

    layers: Layers
    observations: list[str]
    # The range of each in training. It is shown nothing beyond, so as not to extrapolate.
    lowest: list[float]
    highest: list[float]
    seed: int
    config: dict[str, Any]

    @cached_property
    def _range(self) -> np.ndarray:
        return np.array([self.lowest, self.highest], np.float32)

    def outputs(self, seen: np.ndarray) -> np.ndarray:
        signal = np.minimum(np.maximum(seen, self._range[0]), self._range[1])
        for weight, bias in self.layers[:-1]:
            signal = np.tanh(weight @ signal + bias)
        return np.asarray(self.layers[-1][0] @ signal + self.layers[-1][1])

    def width(self) -> int:
        """The number of its outputs. Raises `ValueError` if its parts do not fit together."""
        width = len(self.observations)
        for weight, bias in self.layers:
            if weight.shape != (len(bias), width) or not np.isfinite(weight.sum() + bias.sum()):
                raise ValueError("its weights are damaged, or do not fit its observations")
            width = len(bias)
        if self._range.shape != (2, len(self.observations)) or not np.isfinite(self._range).all():
            raise ValueError("its ranges do not fit its observations")
        return width if self.layers else 0


def save_network(path: FilePath, format: str, version: int, network: Network) -> None:
    about = {key: value for key, value in asdict(network).items() if key != "layers"}
    tensors = {
        f"{number}.{name}": np.ascontiguousarray(tensor, np.float32)
        for number, layer in enumerate(network.layers)
        for name, tensor in zip(("weight", "bias"), layer, strict=True)
    }
    # One entry, since safetensors writes several in no fixed order.
    metadata = {"inrc2-hh": json.dumps({"format": format, "version": version, **about})}
    write_whole(path, save(tensors, metadata))


def format_of(path: FilePath) -> str | None:
    """The name of a network's format, or None for any other file."""
    try:
        return str(_about(read_bytes(path))["format"])
    except (ValueError, KeyError, TypeError, AttributeError):
        return None


def _about(data: bytes) -> Any:
    header = json.loads(data[8 : 8 + int.from_bytes(data[:8], "little")])
    return json.loads(header.get("__metadata__", {}).get("inrc2-hh", "{}"))


@contextmanager
def opened_network(
    path: FilePath, format: str, version: int, what: str
) -> Iterator[tuple[int, dict[str, Any]]]:
    """A file's version and fields. What goes wrong in using them is reported as damage."""
    data = read_bytes(path)
    try:
        tensors = load(data)
        about = _about(data)
        check_header(about, format, version)
        del about["format"]
        layers = [(tensors[f"{n}.weight"], tensors[f"{n}.bias"]) for n in range(len(tensors) // 2)]
        yield about.pop("version"), about | {"layers": layers}
    except SafetensorError:
        cause = f"is not a usable {what}: it is no safetensors file, or it is damaged"
        raise InputError(cause, file=str(path)) from None
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(f"is not a usable {what}: {damage(error)}", file=str(path)) from None
