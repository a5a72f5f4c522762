"""The small ward that a new workbook starts with."""

from datetime import date, timedelta

from inrc2_hh.wards.files import text
from inrc2_hh.wards.files.document import Cell, Document, Table

_WARD = """
inrc2-hh ward 1
Name: Example ward
From: {first}
To: {last}
Time zone: {zone}
Look ahead: 7 days
Weekend: Sat-Sun
Public holidays:
Shifts may run into leave: no

[staff]
Name  | Share | Skills | Groups | From | Until | Carried
Ann   | 100%  | Senior
Ben   | 100%  | Senior
Cara  | 80%   | Senior
Dev   | 100%  | Senior
Eva   | 100%
Femi  | 100%
Gus   | 80%
Hana  | 80%
Ivo   | 100%
Jo    | 60%
Kim   | 60%
Lena  | 50%   |        | Days only

[shifts]
Name  | Starts | Ends  | Hours | From | Until
Early | 07:00  | 15:00 | 7.5
Late  | 14:00  | 22:00 | 7.5
Night | 21:30  | 07:30 | 9.5

[cover]
Shift | Skill  | Days      | To | At least | At most | Must or should | How much it matters | Group
Early |        | every day |    | 2        |         | must
Early |        | Mon-Fri   |    | 3        | 3       | should         | a lot
Early |        | Sat-Sun   |    |          | 2       | should         | medium
Early | Senior | every day |    | 1        |         | should         | a lot
Late  |        | every day |    | 2        |         | must
Late  |        | every day |    |          | 2       | should         | medium
Night |        | every day |    | 1        | 1       | must
Late  |        | {days[17]} |   | 3        | 3       | must

[leave and wishes]
Who  | Days       | To         | Wish     | Must or should | How much it matters
Ann  | {days[7]}  | {days[13]} | leave    | must
Femi | {days[18]} | {days[22]} | leave    | must
Ben  | {days[3]}  |            | Early    | must
Eva  | {days[12]} |            | off      | should         | a lot
Gus  | Wed        |            | off      | should         | medium
Hana | Mon-Fri    |            | not Late | should         | a little

[rules]
Who       | Rule                               | Days | Must or should | How much it matters
all       | at least 11 hours between shifts   |      | must
all       | at most 5 working days in a row    |      | must
all       | at most 3 nights in a row          |      | must
all       | 2 days off after nights            |      | must
all       | at most 48 hours a week            |      | must
Days only | never Night                        |      | must
all       | 125 to 155 hours a month, pro rata |      | should         | medium
all       | at least 2 working days in a row   |      | should         | medium
all       | at least 2 days off in a row       |      | should         | medium
all       | no lone night                      |      | should         | medium
all       | whole weekends                     |      | should         | medium
all       | a fair share of nights             |      | should         | a lot
all       | a fair share of weekends           |      | should         | a lot
"""


def example(first: date, last: date, zone: str = "") -> Document:
    """With an empty roster for the period."""
    days = [first + timedelta(day) for day in range(31)]
    document = text.parse(_WARD.format(first=first, last=last, zone=zone, days=days))
    dates = [Cell(str(first + timedelta(day))) for day in range((last - first).days + 1)]
    names = [[row[0]] for row in document.tables["staff"].rows]
    document.tables["roster"] = Table([Cell("Nurse"), *dates], names)
    return document
