"""The learned value's checkpoint: a network from a week's situation to its correction."""

from inrc2_hh.formats.disk import FilePath
from inrc2_hh.inrc2.lookahead.correction import Correction, Situation
from inrc2_hh.stored.network import Network, opened_network, save_network

FORMAT = "inrc2-hh value"
VERSION = 1


def save_value(path: FilePath, network: Network) -> None:
    save_network(path, FORMAT, VERSION, network)


def load_value(path: FilePath) -> Network:
    with opened_network(path, FORMAT, VERSION, "value checkpoint") as (_, fields):
        network = Network(**fields)
        if network.width() != len(Correction._fields):
            raise ValueError("its outputs are not those of a correction")
        unknown = set(network.observations) - set(Situation._fields)
        if unknown:
            raise ValueError(f"it needs the observations {', '.join(sorted(unknown))}")
        return network
