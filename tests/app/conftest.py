import shutil

import pytest

from inrc2_hh import WardDraft
from tests.app.wards import WORK, accepted, example


@pytest.fixture(scope="session")
def planned_workbook(tmp_path_factory):
    draft = example(tmp_path_factory.mktemp("planned"))
    saved = accepted(draft, draft.plan(work=WORK)).save()
    assert saved.roster().musts_broken == 0
    return saved.path


@pytest.fixture
def planned(planned_workbook, tmp_path):
    """The example ward with February planned and saved, as ward.xlsx in the test's folder."""
    return WardDraft(shutil.copy(planned_workbook, tmp_path))
