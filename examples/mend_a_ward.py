"""A ward from its file to a mended roster: plan a month, find a stand-in, mend, and hand it out.

It writes to the folder `mend_a_ward`. The very first run also compiles the search.
"""

from datetime import date
from pathlib import Path

from inrc2_hh import Progress, WardFile, write_report

folder = Path("mend_a_ward")
workbook = folder / "ward.xlsx"

# Put the name of your own workbook here, and leave out `create`.
february = WardFile.create(workbook, month="2027-02", zone="Europe/London", force=True)


def is_good_enough(progress: Progress) -> bool:
    """Called after each step of the search, which stops when this returns True."""
    return progress.hard == 0 and progress.cost <= 20


result = february.plan(timeout=10, on_progress=is_good_enough)
score = february.save(result, workbook)
print(f"February is planned at a cost of {score.cost}, with {score.hard} hard violations.")

# Ben calls in sick. A WardFile holds the file as it was read, so open what was saved.
february = WardFile(workbook)
advice = february.stand_ins("Ben", date(2027, 2, 4))
best = advice.choices[0] if advice.choices else advice.without
for change in best.changes:
    print("Stand-in:", change.in_words(february.ward))
february.apply(best)

# Eva needs three days off. As few other cells as possible change, and none before the 15th.
february = WardFile(workbook)
away = {("Eva", date(2027, 2, day)): None for day in (15, 16, 17)}
mended = february.mend(date(2027, 2, 15), pins=away, timeout=5)
for change in mended.changes:
    print("Mended:", change.in_words(february.ward))
february.save(mended, workbook)

# March goes on from February, which is now its history.
march = WardFile(workbook, month="2027-03")
score = march.save(march.plan(timeout=5), workbook)
print(f"March is planned at a cost of {score.cost}, with {score.hard} hard violations.")

march = WardFile(workbook, month="2027-03")
write_report(folder / "march.html", march.ward, march.rota)
handout = march.write_calendars(folder / "calendars")
print(f"{len(handout.paths)} calendars run from {handout.first} to {handout.last}.")
