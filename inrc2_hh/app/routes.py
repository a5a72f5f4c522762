"""The JSON API. It is released: a route or a field may be added, and none may change."""

import datetime
from typing import Any

from fastapi import APIRouter

from inrc2_hh.app import messages
from inrc2_hh.app.calendars import hand_out
from inrc2_hh.app.folder import Folder
from inrc2_hh.app.messages import SearchState, WardState
from inrc2_hh.wards.drafts import results

PREFIX = "/api/v1"
_REFUSALS: dict[int | str, dict[str, Any]] = {
    "4XX": {"model": messages.Refusal, "description": "Refused, and nothing has changed."}
}


def routes(folder: Folder) -> APIRouter:
    router = APIRouter(
        prefix=f"{PREFIX}/wards",
        responses=_REFUSALS,
        generate_unique_id_function=lambda route: route.name,
    )

    @router.get("")
    def list_wards() -> messages.Wards:
        """The workbooks in the folder."""
        return folder.wards()

    @router.post("", status_code=201)
    def create_ward(ward: messages.NewWard) -> WardState:
        """Write a new ward's workbook."""
        return folder.create(ward).state()

    @router.get("/{name}")
    def check_ward(name: str) -> WardState:
        """The tables with their faults, and the roster with what it breaks."""
        return folder.desk(name).state()

    @router.patch("/{name}")
    def edit_ward(name: str, edit: messages.Edit) -> WardState:
        """Edit the ward and check it again. The workbook changes only when it is saved."""
        return folder.desk(name).edit(edit)

    @router.post("/{name}/save")
    def save_ward(name: str, save: messages.Save) -> WardState:
        """Enter the edits in the workbook, whole or not at all."""
        return folder.desk(name).save(save)

    @router.post("/{name}/rule-reading")
    def read_rule(name: str, rule: messages.RuleToRead) -> results.RuleReading:
        """How a sentence would be understood. Nothing is entered."""
        return folder.desk(name).draft().read_rule(rule.sentence, rule.others)

    @router.post("/{name}/search", status_code=202)
    def start_search(name: str, order: messages.SearchOrder) -> SearchState:
        """Start to plan, to mend, or to look for alternatives."""
        return folder.desk(name).start_search(order)

    @router.get("/{name}/search")
    def follow_search(name: str) -> SearchState:
        """How the latest search stands."""
        return folder.desk(name).search().state

    @router.delete("/{name}/search")
    def end_search(name: str) -> SearchState:
        """Stop a search that is running, which keeps its best. Forget one that has ended."""
        return folder.desk(name).end_search()

    @router.get("/{name}/why-not")
    def why_not(name: str, nurse: str, date: datetime.date) -> list[results.OtherDuty]:
        """What each other duty in one cell would break and mend."""
        return folder.desk(name).draft().why_not(nurse, date)

    @router.get("/{name}/stand-ins")
    def find_stand_ins(name: str, nurse: str, date: datetime.date) -> results.StandIns:
        """Who can step in for a nurse who is sick. To take one, send its changes as `words`."""
        return folder.desk(name).draft().stand_ins(nurse, date)

    @router.get("/{name}/fairness")
    def measure_fairness(name: str) -> results.Fairness:
        """Each nurse's nights, weekends and hours against a fair part, month by month."""
        return folder.desk(name).draft().fairness()

    @router.post("/{name}/calendars")
    def write_calendars(name: str) -> messages.Calendars:
        """Write each nurse's calendar from the saved workbook."""
        return hand_out(folder.desk(name).draft())

    return router
