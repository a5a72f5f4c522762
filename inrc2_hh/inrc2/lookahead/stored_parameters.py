"""`lookahead.json`: the fitted numbers of the forecast and the end value."""

from dataclasses import asdict
from functools import cache

from inrc2_hh.formats.disk import FilePath
from inrc2_hh.formats.stored import opened, store
from inrc2_hh.inrc2.lookahead.parameters import CoverValue, EndValue, Futures, Parameters, Prior
from inrc2_hh.stored.shipped import shipped

FORMAT = "inrc2-hh lookahead"
VERSION = 1


def load_parameters(path: FilePath | None = None) -> Parameters:
    return _shipped_parameters() if path is None else _read(path)


@cache
def _shipped_parameters() -> Parameters:
    return _read(shipped("lookahead.json"))


def _read(path: FilePath) -> Parameters:
    with opened(path, FORMAT, VERSION) as stored:
        stored.setdefault("futures", {})
        parts = {
            part: {name: float(value) for name, value in stored[part].items()}
            for part in ("minimum", "optimum", "cover", "end", "futures")
        }
        if not all(0 < value < 1e9 for part in parts.values() for value in part.values()):
            raise ValueError("every number must be positive")
        return Parameters(
            minimum=Prior(**parts["minimum"]),
            optimum=Prior(**parts["optimum"]),
            cover=CoverValue(**parts["cover"]),
            end=EndValue(**parts["end"]),
            futures=Futures(**parts["futures"]),
        )


def save_parameters(path: FilePath, parameters: Parameters, provenance: dict[str, object]) -> None:
    store(path, FORMAT, VERSION, {**asdict(parameters), "fitted_by": provenance})
