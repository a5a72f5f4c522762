"""The bodies of requests and answers. Their descriptions go into the OpenAPI document."""

from datetime import date
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from inrc2_hh.wards.drafts.results import (
    CellChange,
    CheckedRoster,
    Proposal,
    RosterCell,
    Setup,
    Span,
    TableCell,
)

Kind = Literal["plan", "mend", "alternatives"]
Status = Literal["starting", "searching", "stopping", "done", "failed"]

_LONGEST_SEARCH = 3600


class Request(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Revised(Request):
    revision: str | None = Field(
        default=None,
        description="Refuse the request with 409 unless this is still the ward's revision.",
    )


class NewWard(Request):
    """The workbook is called as the ward is."""

    name: str = Field(min_length=1, max_length=100)
    period: Span
    zone: str = ""
    example: bool = Field(default=False, description="Fill its tables with the example ward.")


class Edit(Revised):
    """One step, which `undo` takes back whole. Its parts are taken in this order."""

    go: Literal["undo", "redo", "discard"] | None = None
    period: Span | None = Field(default=None, description="Open this period.")
    cells: list[TableCell] = Field(default=[], description="Edits of the tables.")
    set_aside: str | None = Field(default=None, description="The `stray` of a finding.")
    words: list[CellChange] = Field(
        default=[], description="Edits of the roster. `old` is not needed."
    )
    pin: list[RosterCell] = []
    unpin: list[RosterCell] = []


class Save(Revised):
    as_copy: bool = Field(
        default=False, description="Save the edits as a new file, and then drop them."
    )


class RuleToRead(Request):
    sentence: str = Field(max_length=10_000)
    others: dict[str, str] = Field(default={}, description="The rest of its row, by column.")


class SearchOrder(Revised):
    kind: Kind = "plan"
    cells: list[RosterCell] | None = Field(
        default=None, description="For `plan`: only these, again."
    )
    since: date | None = Field(
        default=None, description="For `mend`: the first date that may change."
    )
    seconds: float | None = Field(default=None, gt=0, le=_LONGEST_SEARCH)
    seed: int = Field(default=0, ge=0, lt=2**31)
    bound: bool = Field(
        default=False, description="For `plan`: give a quarter of the time to a bound."
    )


class Refusal(BaseModel):
    error: str


class Wards(BaseModel):
    """The workbooks in the folder, and the one that the command named."""

    folder: str
    names: list[str]
    opened: str | None


class WardState(BaseModel):
    """A ward with its unsaved edits."""

    name: str
    revision: str = Field(description="It is new after every change.")
    has_edits: bool
    can_undo: bool
    can_redo: bool
    changed_on_disk: bool = Field(description="The edits can then only be saved as a copy.")
    has_search: bool
    notes: list[str] = Field(description="What came up in this request.")
    setup: Setup
    roster: CheckedRoster | None = Field(description="Null while the tables have faults.")


class SearchState(BaseModel):
    """A search enters nothing. To accept a proposal, send its changes as an edit's `words`."""

    kind: Kind
    revision: str = Field(description="Of the ward, when the search began.")
    status: Status = "starting"
    share: float = Field(default=0, description="Of the work that is done, from 0 to 1.")
    best: Proposal | None = Field(default=None, description="So far, while it runs.")
    proposals: list[Proposal] = Field(
        default=[], description="When it has ended, also after a failure."
    )
    error: str = ""
    notes: list[str] = []


class Calendars(BaseModel):
    """They stay in `folder` too, so that the next ones update them."""

    folder: str
    files: list[str]
    archive: str = Field(description="A zip file of them, in base64.")
    notes: list[str]
