"""How long the page takes to mark what an edit breaks: `python -m tests.app.latency [NURSES]`.

It plans three months of a ward, opens the last in Chromium, and types codes into drawn cells. The
time runs in the page, from the key's event to the first frame after the answer has been drawn.
"""

import random
import statistics
import sys
import tempfile
from pathlib import Path

from tests.app.planner import Planner
from tests.app.served import served
from tests.app.wards import accepted, large
from tests.browser import chromium

EDITS = 60
_TIMER = """
window.times = [];
let pressed = 0;
document.addEventListener("keydown", (event) => (pressed = event.timeStamp), true);
new MutationObserver(() => {
  if (document.body.hasAttribute("data-busy")) return;
  requestAnimationFrame(() => setTimeout(() => times.push(performance.now() - pressed)));
}).observe(document.body, { attributeFilter: ["data-busy"] });
"""


def planned(path, nurses):
    draft = large(path, nurses, "2027-01-01", "2027-01-31")
    for month in range(3):
        if month:
            following = draft.setup().next_period
            draft = draft.with_period(following.first, following.last)
        draft = accepted(draft, draft.plan(timeout=3))
    draft.save()


def times_of(planner, codes):
    draw = random.Random(0)
    planner.browser.execute_script("window.times = []")
    for done in range(EDITS):
        grid = planner.grid()
        cells = [(r, c) for r, row in enumerate(grid) for c, code in enumerate(row) if code == "–"]
        cell = planner.cell(*draw.choice(cells))
        planner.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", cell)
        cell.click()
        planner.press(draw.choice(codes))
        planner.until(lambda: planner.browser.execute_script("return times.length") > done)  # noqa: B023
    return sorted(planner.browser.execute_script("return times"))


def main(nurses):
    with tempfile.TemporaryDirectory() as folder:
        planned(Path(folder) / "ward.xlsx", nurses)
        with served(folder, "ward.xlsx") as server, chromium(f"{folder}/p", "1366,768") as browser:
            browser.get(server.address)
            planner = Planner(browser)
            planner.find("#cell-0-0")
            browser.execute_script(_TIMER)
            for what, codes in (("a shift", "eln"), ("leave or sickness", "as")):
                times = times_of(planner, codes)
                median = statistics.median(times)
                print(f"{what}: median {median:.0f} ms, slowest of {EDITS} {times[-1]:.0f} ms")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 60)
