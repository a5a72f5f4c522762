"""Write reference.md from the docstrings of what is exported: `python docs/make_reference.py`."""

import inspect
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import inrc2_hh
from inrc2_hh import extend
from inrc2_hh.inrc2.solving import WeekResult
from inrc2_hh.model.scorer import WardScore
from inrc2_hh.solve.jobs import PlanResult

PAGE = Path(__file__).with_name("reference.md")
_OPENING = """# Reference

`docs/make_reference.py` writes this page from the docstrings. [The Python API](python.md) and
[extending](extending.md) show these names in use.
"""
_CONSTANTS = {
    "WORK": "In a rule's duties: any shift.",
    "REST": "In a row of the search's state: a day off.",
}
_NEVER_CONSTRUCTED = inrc2_hh.InputError, inrc2_hh.Memory
_SECTION = re.compile(r"\n\n(\w+)\n-{3,}\n")


def exported() -> Iterator[tuple[str, str, Any]]:
    """Each public module, name and object. A class's documented methods follow it."""
    for module in (inrc2_hh, extend):
        for name in module.__all__:
            thing = getattr(module, name)
            yield module.__name__, name, getattr(thing, "py_func", thing)
            for member in vars(thing) if inspect.isclass(thing) else ():
                method = getattr(thing, member, None)
                is_method = inspect.isfunction(method) or inspect.ismethod(method)
                if is_method and member[0] != "_" and _SECTION.search(inspect.getdoc(method) or ""):
                    yield module.__name__, f"{name}.{member}", method


def parameters_of(thing: Any) -> list[inspect.Parameter]:
    if getattr(thing, "_is_protocol", False) or thing in _NEVER_CONSTRUCTED:
        return []
    parameters = inspect.signature(thing).parameters.values()
    return [each for each in parameters if each.name != "self"]


def _signature(name: str, thing: Any) -> str:
    plain = [each.replace(annotation=each.empty) for each in parameters_of(thing)]
    return f"{name}{inspect.Signature(plain)}"


def _markdown(docstring: str) -> str:
    summary, *sections = _SECTION.split(docstring)
    blocks = [summary]
    for title, body in zip(sections[::2], sections[1::2], strict=True):
        items = re.findall(r"(?m)^(\S.*)\n((?:    .*\n?)+)", body)
        lines = [f"- `{names}`: {' '.join(text.split())}" for names, text in items]
        blocks.append("\n".join([f"{title}:", "", *lines]))
    return "\n\n".join(blocks)


def reference() -> str:
    blocks = [_OPENING.strip()]
    for module, name, thing in exported():
        if f"## {module}" not in blocks:
            blocks.append(f"## {module}")
        if name in _CONSTANTS:
            blocks += [f"### {name}", _CONSTANTS[name]]
        else:
            docstring = inspect.getdoc(thing) or ""
            blocks += [f"### {name}", f"`{_signature(name, thing)}`", _markdown(docstring)]
    blocks += ["## Results", "These are returned to you. There is no need to import them."]
    for result in (PlanResult, WardScore, WeekResult):
        blocks += [f"### {result.__name__}", _markdown(inspect.getdoc(result) or "")]
    return "\n\n".join(blocks) + "\n"


if __name__ == "__main__":
    PAGE.write_text(reference())
