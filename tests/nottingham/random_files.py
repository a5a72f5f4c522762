"""Small random .ros files that use every element, on any weekday and with any history."""

import random
from datetime import date, timedelta

from inrc2_hh.model.weekdays import DAY_NAMES

SHIFTS = {
    "1": ("06:00", "14:00"),
    "AL": ("09:00", "17:30"),
    "off": ("14:00", "00:00"),
    "N": ("22:00", "07:00"),
}
GROUPS = {"N": ["N", "off"], "All": list(SHIFTS), "Early": ["1"]}
NURSES = ["1", "007", "B"]
SKILLS = ["1", "2", "none has it"]
# By element, the highest limit that is drawn.
LIMITS = {
    **dict.fromkeys(["MaxNumAssignments", "MinNumAssignments", "MaxDaysOff", "MinDaysOff"], 15),
    **{f"{end}ShiftsPerWeek{mon}": 6 for end in ("Max", "Min") for mon in ("", "StartMon")},
    **{f"{e}Consecutive{kind}Days": 5 for e in ("Max", "Min") for kind in ("Working", "Free")},
    **{f"MaxWorkingWeekends{kind}": 3 for kind in ("", "IncFriNight", "InFourWeeks")},
    **dict.fromkeys(["MaxConsecutiveFreeWeekends", "MinConsecutiveFreeWeekends"], 3),
    **dict.fromkeys(["MaxWeekendsOff", "MaxConsecutiveWorkingWeekends"], 3),
    **dict.fromkeys(["MaxWeekendDays", "MaxWorkingDaysPerWeek", "MaxWorkingBankHolidays"], 4),
}
SWITCHES = """AlternativeSkillCategory CompleteWeekends IdenticalShiftTypesDuringWeekend
NoNightShiftBeforeFreeWeekend TwoFreeDaysAfterNightShifts"""
LISTS = {
    "MaxShiftTypes": "MaxShiftType",
    "MinShiftTypes": "MinShiftType",
    "MaxConsecutiveShiftTypes": "MaxConsecutiveShiftType",
    "MinConsecutiveShiftTypes": "MinConsecutiveShiftType",
    "MaxDaysBetweenShiftSeries": "MaxDaysBetweenShifts",
    "MinDaysBetweenShiftSeries": "MinDaysBetweenShifts",
    "ValidNumConsecutiveShiftTypes": "NumConsecutiveShiftType",
    "ValidNumConsecutiveShiftGroups": "NumConsecutiveShiftGroup",
}
MASTER_WEIGHTS = """MinUnderStaffing MaxOverStaffing PrefUnderStaffing PrefOverStaffing Tutorship
EmployeeAvailability SkilledShifts MinTimeBetweenShifts WorkSeparately CompleteWeekends MaxDaysOff
MinDaysOff MaxHoursWorked MaxShiftTypes"""
PAST_COUNTS = """ConsecutiveFreeDays ConsecutiveFreeDaysAndHoliday ConsecutiveWorkingDays
ConsecutiveWorkingWeekends FreeDaysAfterNightShift WorkingBankHolidays"""
PAST_FLAGS = """NightShiftFriday NightShiftThursday PreviousNightShift PreviousSaturdayWorked
WeekendWorkedOneWeekAgo WeekendWorkedTwoWeeksAgo WeekendWorkedThreeWeeksAgo"""


def tag(name, *content, **attributes):
    spelt = "".join(f' {key}="{value}"' for key, value in attributes.items() if value is not None)
    return f"<{name}{spelt}>{''.join(map(str, content))}</{name}>\n"


def fields(**values):
    return "".join(tag(name, value) for name, value in values.items())


def each(name, values):
    return "".join(tag(name, value) for value in values)


class RandomFile(random.Random):
    def text(self):
        self.start = date(2027, 3, 1) + timedelta(self.randrange(7))
        self.days = self.choice([self.randint(1, 9), self.randint(10, 37), self.randint(10, 37)])
        weights = {name: self.choice([0, 1, 7, 7, 5000]) for name in MASTER_WEIGHTS.split()}
        return tag(
            "SchedulingPeriod",
            fields(StartDate=self.start, EndDate=self.start + timedelta(self.days - 1)),
            tag("Skills", *(tag("Skill", ID=skill) for skill in SKILLS)),
            tag("SkillGroups", tag("SkillGroup", each("Skill", self.sample(SKILLS, 2)), ID="G")),
            tag("ShiftTypes", *map(self.shift, SHIFTS)),
            tag(
                "ShiftGroups", *(tag("ShiftGroup", each("Shift", GROUPS[g]), ID=g) for g in GROUPS)
            ),
            tag("Contracts", self.contract("a"), self.contract("b")),
            tag("Employees", *map(self.employee, NURSES)),
            tag("Partnerships", self.some(self.partnership)),
            tag("CoverRequirements", self.some(self.cover, 9)),
            tag("MasterWeights", fields(**weights)),
            tag("BankHolidays", self.some(lambda: tag("BankHoliday", fields(Date=self.date())))),
            self.requests(),
            tag("SchedulingHistory", *map(self.history, self.sample(NURSES, 2))),
        )

    def some(self, make, most=3):
        return "".join(make() for _ in range(self.randint(0, most)))

    def maybe(self, **values):
        return fields(**{name: value for name, value in values.items() if self.random() < 0.6})

    def date(self):
        return self.start + timedelta(self.randint(-1, self.days))

    def dates(self):
        first, last = sorted([self.date(), self.date()])
        return fields(StartDate=first, EndDate=last)

    def pick(self, *names):
        return self.choice([*names, *SHIFTS])

    def shift(self, name):
        start, end = SHIFTS[name]
        return tag(
            "Shift",
            fields(StartTime=f"{start}:00", EndTime=f"{end}:00"),
            self.maybe(HoursWorked=self.choice(["8.6", "7.75", "12"])),
            self.maybe(FreeTimeBefore=self.randrange(900), FreeTimeAfter=self.randrange(900)),
            tag("Skills", each("Skill", self.sample(SKILLS, self.randint(0, 2)))),
            ID=name,
        )

    def employee(self, name):
        held = self.sample(SKILLS[:2], self.randint(0, 2))
        skills = (tag("Skill", s, Type=self.choice([None, "Primary", "Secondary"])) for s in held)
        return tag(
            "Employee",
            fields(ContractID=self.choice("ab")),
            self.maybe(EmploymentStartDate=self.date(), EmploymentEndDate=self.date()),
            tag("Skills", *skills),
            ID=name,
        )

    def partnership(self):
        one, other = self.sample(NURSES, 2)
        kind = self.choice(["Tutorship", "Separation"])
        return tag("Partnership", fields(Employee1ID=one, Employee2ID=other), Type=kind)

    def cover(self):
        if self.random() < 0.5:
            return tag("DateSpecificCover", fields(Date=self.date()), self.some(self.line, 5))
        return tag("DayOfWeekCover", fields(Day=self.choice(DAY_NAMES)), self.some(self.line, 5))

    def line(self):
        hours = [("01:00", "05:00"), ("06:00", "07:00"), ("10:00", "12:00"), ("23:00", "01:00")]
        start, end = self.choice([*hours, ("05:00", "20:00")])
        when = [fields(Shift=self.pick()), tag("TimePeriod", fields(Start=start, End=end))]
        who = ["", "", fields(Skill=self.choice(SKILLS)), fields(SkillGroup="G")]
        numbers = {name: self.randint(0, 3) for name in ("Min", "Max", "Preferred")}
        return tag("Cover", self.choice(when), self.choice(who), self.maybe(**numbers))

    def requests(self):
        def request(name, content="", **attributes):
            who = fields(EmployeeID=self.choice(NURSES))
            when = self.dates() if name == "Request" else fields(Date=self.date())
            return tag(name, who, when, content, weight=self.randint(0, 9), **attributes)

        def day_off():
            holiday = self.choice([None, "true", "false"])
            return request("DayOff", holiday=holiday, working=self.choice([None, "true", "false"]))

        def shift_on():
            named = [fields(ShiftTypeID=self.pick()), fields(ShiftGroupID=self.choice([*GROUPS]))]
            return request("ShiftOn", self.choice(named))

        def between():
            least, most = self.choices(range(9), k=2)
            return request("Request", fields(MinimumDaysOff=least, MaximumDaysOff=most))

        return fields(
            DayOffRequests=self.some(day_off, self.choice([2, self.days])),
            DayOnRequests=self.some(lambda: request("DayOn")),
            ShiftOffRequests=self.some(lambda: request("ShiftOff", fields(ShiftTypeID="N"))),
            ShiftOnRequests=self.some(shift_on),
            DayOffRequestsBetweenDates=self.some(between),
        )

    def history(self, name):
        def count(entry):
            return tag(entry, fields(ShiftTypeID=self.pick(), Count=self.randint(0, 5)))

        def day():
            return tag("Day", self.maybe(Shift=self.pick("+")))

        return tag(
            "EmployeeHistory",
            self.maybe(**{f"Previous{kind}": self.randint(0, 4) for kind in PAST_COUNTS.split()}),
            self.maybe(**{flag: self.choice(["true", "false"]) for flag in PAST_FLAGS.split()}),
            self.maybe(
                PreviousOvertime=self.choice(["-8", "16", "2.33", "300"]),
                LastDayShifts=self.maybe(Shift=self.pick()),
                PreviousAssignments=self.some(day, 5),
                DaysSinceShifts=self.some(lambda: count("DaysSinceShift")),
                PreviousConsecutiveShifts=self.some(lambda: count("PreviousConsecutiveShift")),
            ),
            EmployeeID=name,
        )

    def named(self):
        named = [fields(ShiftType=self.pick()), fields(ShiftGroup=self.choice([*GROUPS]))]
        return self.choice(named)

    def limit(self, entry, more=""):
        return tag(entry, self.named(), fields(Value=self.randint(0, 5)), more)

    def ratio(self, entry):
        return tag(entry, self.named(), fields(Ratio=self.choice([0, 33, 50, 50, 100, 120])))

    def pattern(self, start):
        def item():
            shift = fields(Shift=self.pick("", "", "$", "$", "*", "+"))
            others = [fields(NotShift=self.pick("")), fields(ShiftGroup=self.choice([*GROUPS]))]
            return self.choice([shift, shift, *others])

        return tag("Pattern", start, item(), self.some(item), weight=self.randint(0, 9))

    def contract(self, name):
        def bad():
            return self.pattern(self.choice(["", fields(StartDay=self.choice(DAY_NAMES))]))

        def good():
            patterns = self.some(lambda: self.pattern(fields(StartDate=self.date())))
            return tag("PatternGroup", patterns, weight=self.randint(1, 9))

        def between(entry):
            return tag(entry, self.dates(), fields(Value=self.randint(0, 60)))

        def weekday():
            return tag(
                "MaxAssignments", fields(Day=self.choice(DAY_NAMES), Value=self.randrange(3))
            )

        def succession():
            return tag("Succession", fields(ShiftTypeID1=self.pick(""), ShiftTypeID2=self.pick("")))

        def in_week():
            return self.limit("MaxShiftTypePerWeek", fields(Week=self.randint(1, 5)))

        contents = {key: self.randint(0, most) for key, most in LIMITS.items()}
        contents |= {key: self.choice(["true", "true", "false"]) for key in SWITCHES.split()}
        contents |= {key: self.some(lambda e=entry: self.limit(e)) for key, entry in LISTS.items()}
        for entry in ("MaxShiftTypeRatio", "MinShiftTypeRatio"):
            contents[f"{entry}s"] = self.some(lambda e=entry: self.ratio(e))
        contents["MaxAssignmentsForDayOfWeek"] = self.some(weekday)
        contents["ValidShiftTypeSuccessions"] = self.some(succession, 40)
        contents["MaxShiftTypesPerWeek"] = self.some(in_week, 9)
        contents["MaxHoursPerWeek"] = self.randrange(5000) / 100
        clauses = [
            tag(key, content, on=self.choice([None, 1, 1, 0]), weight=self.choice([None, 1, 3, 3]))
            for key, content in contents.items()
        ]
        for key in ("MaxHoursWorked", "MinHoursWorked"):
            threshold = self.choice([None, 0, 0.5, 6, 10.01])
            hours = self.choice([self.randrange(600), 400]) * self.days / 100
            clauses.append(tag(key, hours, threshold=threshold, weight=self.choice([None, 2])))
            clauses.append(
                tag(f"{key}BetweenDates", self.some(lambda k=key: between(k)), weight=60)
            )
        weekend = self.choice(["", "Friday"]) + "SaturdaySunday" + self.choice(["", "Monday"])
        return tag(
            "Contract",
            self.maybe(WeekendDefinition=weekend, StandardPerformance="7.6"),
            tag("MaxHoursPerFortnight", self.randrange(200) / 2, weight=120),
            fields(BadPatterns=self.some(bad, 6), GoodPatterns=self.some(good, 2)),
            *clauses,
            ID=name,
        )


def random_rows(rng, ward, density):
    """Shifts tend to repeat, so that long runs come up."""
    rows = {}
    for nurse in ward.nurse_index:
        rows[nurse] = []
        duty = ""
        for _ in range(ward.days):
            if rng.random() < 0.6:
                duty = rng.choice([*ward.shift_index]) if rng.random() < density else ""
            rows[nurse].append(duty)
    return rows
