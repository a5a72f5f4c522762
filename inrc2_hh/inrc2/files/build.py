"""From a parsed tree to problem objects, with the line of whatever is refused."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from inrc2_hh.formats.tree import Node
from inrc2_hh.inrc2.files import keys
from inrc2_hh.inrc2.records.history import History, NurseHistory
from inrc2_hh.inrc2.records.roster import Assignment, Roster
from inrc2_hh.inrc2.records.scenario import (
    ANY_SHIFT,
    MAX_SHIFTS,
    MAX_WEEKS,
    NO_SHIFT,
    Contract,
    Limits,
    Nurse,
    Scenario,
    Shift,
)
from inrc2_hh.inrc2.records.week import Request, Requirement, Week
from inrc2_hh.model.errors import InputError, require_count, require_distinct, require_known
from inrc2_hh.model.ward import MAX_NURSES, MAX_SKILLS

T = TypeVar("T")


class Builder:
    """Builds one file's object. Given the scenario, it spells names as the scenario does."""

    def __init__(self, root: Node, scenario: Scenario | None) -> None:
        self._root = root
        self._origins: dict[int, Node] = {}
        self._name = [scenario.name] if scenario else []
        self._nurses: Collection[str] = scenario.nurse_index if scenario else ()
        self._shifts: Collection[str] = scenario.shift_index if scenario else ()
        self._skills: Collection[str] = scenario.skills if scenario else ()

    @contextmanager
    def located(self) -> Iterator[None]:
        """Give an input error the line of the record or the name that it is about."""
        try:
            yield
        except InputError as error:
            node = self._origins.get(id(error.record), self._root)
            error.line = error.line or node.last_line_of(error.name) or node.line
            raise

    def scenario(self) -> Scenario:
        root = self._root
        weeks = root["numberOfWeeks"]
        with weeks.blamed():
            require_count("the number of weeks", weeks.number(), 1, MAX_WEEKS)
        self._skills = self._names(_counted(root["skills"], "skills", MAX_SKILLS), ())
        shifts = self._shift_types()
        contracts = tuple(
            self._contract(node)
            for node in _counted(root["contracts"], "contracts", MAX_NURSES).entries()
        )
        known = {contract.name for contract in contracts}
        nurses = tuple(
            self._make(
                n,
                Nurse,
                n["id"].word(),
                n["contract"].name(known),
                self._names(n["skills"], self._skills),
            )
            for n in _counted(root["nurses"], "nurses", MAX_NURSES).entries()
        )
        return Scenario(root["id"].word(), weeks.number(), self._skills, shifts, contracts, nurses)

    def week(self) -> Week:
        requirements = tuple(map(self._requirement, self._root["requirements"].entries()))
        requests = tuple(map(self._request, self._root["shiftOffRequests"].entries()))
        return Week(self._root["scenario"].name(self._name), requirements, requests)

    def history(self) -> History:
        nurses = tuple(map(self._nurse_history, self._root["nurseHistory"].entries()))
        return History(self._root["scenario"].name(self._name), self._root["week"].number(), nurses)

    def roster(self) -> Roster:
        assignments = tuple(map(self._assignment, self._root["assignments"].entries()))
        name = self._root["scenario"].name(self._name)
        return Roster(name, self._root["week"].number(), assignments)

    def _make(self, node: Node, kind: Callable[..., T], *fields: Any) -> T:
        with node.blamed():
            made = kind(*fields)
        self._origins[id(made)] = node
        return made

    def _names(self, node: Node, known: Collection[str]) -> tuple[str, ...]:
        return self._make(node, tuple, [entry.name(known) for entry in node.entries()])

    def _shift_types(self) -> tuple[Shift, ...]:
        nodes = _counted(self._root["shiftTypes"], "shifts", MAX_SHIFTS).entries()
        names = [node["id"].word() for node in nodes]
        self._origins.update({id(node): node for node in nodes})
        require_distinct("shift", zip(names, nodes, strict=True))
        forbidden: dict[str, tuple[str, ...]] = {}
        for node in self._root["forbiddenShiftTypeSuccessions"].entries():
            first, following = (node[key] for key in keys.SUCCESSION)
            name = first.name(names)
            with first.blamed():
                require_known("shift", name, names)
            if name in forbidden:
                raise first.fail(f"duplicate successions of shift {name!r}")
            forbidden[name] = self._names(following, names)
        return tuple(
            self._make(node, Shift, name, _limits(node, keys.SHIFT_RUN), forbidden.get(name, ()))
            for name, node in zip(names, nodes, strict=True)
        )

    def _contract(self, node: Node) -> Contract:
        return self._make(
            node,
            Contract,
            node["id"].word(),
            _limits(node, keys.ASSIGNMENTS),
            _limits(node, keys.WORK_RUN),
            _limits(node, keys.REST_RUN),
            node[keys.MAX_WEEKENDS].number(),
            node[keys.COMPLETE_WEEKENDS].flag(),
        )

    def _requirement(self, node: Node) -> Requirement:
        minimum, optimum = (
            tuple(node[day][key].number() for day in keys.DEMAND_DAYS) for key in keys.COVER
        )
        shift = node["shiftType"].name(self._shifts)
        skill = node["skill"].name(self._skills)
        return self._make(node, Requirement, shift, skill, minimum, optimum)

    def _shift_or(self, word: str, node: Node) -> str | None:
        name = node.name([*self._shifts, word])
        return None if name == word else name

    def _request(self, node: Node) -> Request:
        nurse, shift, day = (node[key] for key in keys.REQUEST)
        name = nurse.name(self._nurses)
        return self._make(node, Request, name, self._shift_or(ANY_SHIFT, shift), day.day())

    def _nurse_history(self, node: Node) -> NurseHistory:
        nurse, worked, weekends, last, shift_run, work_run, rest_run = (
            node[key] for key in keys.NURSE_HISTORY
        )
        return self._make(
            node,
            NurseHistory,
            nurse.name(self._nurses),
            worked.number(),
            weekends.number(),
            self._shift_or(NO_SHIFT, last),
            shift_run.number(),
            work_run.number(),
            rest_run.number(),
        )

    def _assignment(self, node: Node) -> Assignment:
        nurse, day, shift, skill = (node[key] for key in keys.ASSIGNMENT)
        return self._make(
            node,
            Assignment,
            nurse.name(self._nurses),
            day.day(),
            shift.name(self._shifts),
            skill.name(self._skills),
        )


def _counted(node: Node, what: str, most: int) -> Node:
    with node.blamed():
        require_count(f"the number of {what}", len(node.entries()), 1, most)
    return node


def _limits(node: Node, pair: Sequence[str]) -> Limits:
    least, most = node[pair[0]], node[pair[1]]
    with least.blamed():
        return Limits(least.number(), most.number())
