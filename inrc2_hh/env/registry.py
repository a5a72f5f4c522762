"""The environments' ids, registered without making every command wait for Gymnasium's import."""

import importlib.util
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_IDS: dict[str, tuple[str, dict[str, Any]]] = {
    "Week-v0": ("inrc2.week_env:WeekEnv", {}),
    "WeekDiscrete-v0": ("inrc2.week_env:GeneratedWeekEnv", {"actions": "discrete"}),
    "WeekFlat-v0": ("inrc2.week_env:GeneratedWeekEnv", {"actions": "flat"}),
    "WardDiscrete-v0": ("env.wards:WardEnv", {"actions": "discrete"}),
    "WardFlat-v0": ("env.wards:WardEnv", {"actions": "flat"}),
    "WardMethodsDiscrete-v0": ("env.wards:WardEnv", {"actions": "discrete", "methods": True}),
    "WardMethodsFlat-v0": ("env.wards:WardEnv", {"actions": "flat", "methods": True}),
    "Horizon-v0": ("inrc2.horizon_env:HorizonEnv", {}),
}


def register() -> None:
    """Register the ids now if Gymnasium is imported, and otherwise as soon as it is."""
    if "gymnasium" in sys.modules:
        _register(sys.modules["gymnasium"])
    else:
        sys.meta_path.insert(0, _AfterGymnasium())


def _register(gymnasium: ModuleType) -> None:
    for name, (entry, arguments) in _IDS.items():
        if f"inrc2_hh/{name}" not in gymnasium.registry:
            gymnasium.register(f"inrc2_hh/{name}", f"inrc2_hh.{entry}", kwargs=arguments)


class _AfterGymnasium:
    """An import hook that leaves Gymnasium's import as it is, and registers at its end."""

    _is_looking = False

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name != "gymnasium" or self._is_looking:
            return None
        self._is_looking = True
        try:
            spec = importlib.util.find_spec(name)
        finally:
            self._is_looking = False
        if spec and spec.loader:
            run = spec.loader.exec_module

            def run_and_register(module: ModuleType) -> None:
                run(module)
                if module.__name__ == name:
                    _register(module)

            spec.loader.exec_module = run_and_register  # type: ignore[method-assign]
        return spec
