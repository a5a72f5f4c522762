"""Random wards of every kind of rule, for property tests."""

from dataclasses import replace
from datetime import date, time
from itertools import product

import numpy as np

from inrc2_hh import (
    WORK,
    CellRule,
    CountRule,
    CoverRule,
    PairRule,
    RestRule,
    Rota,
    RunRule,
    SequenceRule,
    ShiftType,
    StaffMember,
    Ward,
)
from inrc2_hh.model.kinds import RatioRule


def any_ward(seed, nurses=None, days=None, shifts=None, hard=0.3):
    rng = np.random.default_rng(seed)

    def one_of(*choices):
        return choices[rng.integers(len(choices))]

    def some(items, share=0.4):
        return tuple(item for item in items if rng.random() < share)

    def limits(top):
        least = int(rng.integers(top + 1))
        return one_of((least, None), (None, least + 1), (least, least + int(rng.integers(top + 1))))

    nurses, days = nurses or one_of(1, 3, 9), days or one_of(1, 6, 17, 45, 130)
    lengths = one_of((480,), (480, 720), (450, 465, 610))
    kinds = tuple(
        ShiftType(f"S{n}", one_of(*lengths)) for n in range(shifts or one_of(1, 3, 9, 64))
    )
    names, skills = [kind.name for kind in kinds], one_of((), ("A",), ("A", "B", "C"))
    staff = tuple(
        StaffMember(
            f"N{n}",
            some(skills, 0.6),
            ("Team",) * (n == 0 or rng.random() < 0.5),
            one_of(100, 100, 62.5),
            *one_of((None, None), (None, None), (days // 3, None), (-2, days // 2)),
            tuple(one_of(None, *names[:3]) for _ in range(one_of(0, 1, 4, 9))),
            one_of((), ((names[0], 3), ("weekends", 1))),
        )
        for n in range(nurses)
    )

    def duties(rest=True):
        return one_of(
            (WORK,),
            (None,) if rest else (WORK,),
            some([*names, None][: len(names) + rest]) or (names[0],),
        )

    def terms(who=True):
        weight = None if rng.random() < hard else one_of(1, 3, 20, 700)
        return {
            "weight": weight,
            "who": one_of((), ("Team",), (one_of(*staff).name,)) if who else (),
        }

    def when():
        return one_of(((), ()), (some(range(days), 0.2), ()), ((), some(range(7))))

    def count():
        unit, per = one_of("shifts", "minutes", "weekends"), one_of(None, None, 7, 10, 14, "month")
        span = days if per is None else 30 if per == "month" else per
        top = {"shifts": span // 2, "minutes": span * 240, "weekends": span // 10}[unit] + 1
        if rng.random() < 0.2:
            return CountRule(duties(False), unit=unit, fair=True, **terms())
        counted = duties(unit == "shifts")
        return CountRule(
            counted, *limits(top), unit, per, None, *when(), one_of(True, False), **terms()
        )

    held = (None, *{skill for nurse in staff for skill in nurse.skills} & set(skills))
    makers = [
        lambda: CellRule(
            duties(), some(range(days), 0.15) or (0,), wanted=one_of(True, False), **terms()
        ),
        lambda: RunRule(duties(), *limits(one_of(2, 3, 40)), **terms()),
        lambda: SequenceRule(
            tuple(duties() for _ in range(one_of(2, 2, 3, 5))), when()[1], **terms()
        ),
        count,
    ]
    rules = [make() for make in makers for _ in range(one_of(0, 1, 2, 4))]
    for _ in range(one_of(0, 3, 8)):
        cell = one_of(*names[:4]), *limits(1 + nurses // 3), one_of(*sorted(held, key=str))
        rules.append(CoverRule(*cell, *when(), **terms(False)))
    return Ward("any", days, kinds, staff, tuple(rules), date(2027, 1, 1 + int(rng.integers(28))))


def wide_ward(seed, nurses=None, days=None, shifts=None, hard=0.3):
    """`any_ward` with times, a change of the clocks, absence, and the wider forms of each kind."""
    rng = np.random.default_rng([seed, 1])

    def one_of(*choices):
        return choices[rng.integers(len(choices))]

    def some(items, share=0.4):
        return tuple(item for item in items if rng.random() < share)

    ward = any_ward(seed, nurses, days or one_of(2, 9, 17, 30), shifts or one_of(1, 2, 4), hard)
    days = ward.days
    hours = [(21, 7), (7, 15), (14, 22), (7, 19)]
    kinds = [
        replace(k, starts=time(a), ends=time(b))
        for k, (a, b) in zip(ward.shifts, hours, strict=False)
    ]
    names = [kind.name for kind in kinds]
    staff = []
    for nurse in ward.staff:
        absent = some([*range(-9, 0), days, days + 1], one_of(0, 0.2))
        staff.append(replace(nurse, absent=absent, on_leave=some(absent)))

    def shifts_():
        return one_of((WORK,), some(names) or (names[0],))

    def duties():
        return one_of(shifts_(), (None,), (None, WORK), (None, names[0]))

    def people():
        return one_of((), ("Team",), (one_of(*staff).name,))

    def terms(who=True):
        weight = None if rng.random() < hard else one_of(1, 3, 20)
        return {"weight": weight, "who": people() if who else ()}

    def limits(top):
        least = int(rng.integers(top + 1))
        return one_of((least, None), (None, least), (least, least + 1))

    def weekend():
        return {
            "weekend": one_of((5, 6), (4, 5, 6), (5, 6, 0), (4, 5, 6, 0)),
            "eve": one_of((), ("S0",)),
        }

    def spans():
        per, step = one_of((None, None), (7, None), (3, 1), (7, 1), (14, 7), ("month", None))
        return {"per": per, "step": step}

    def growth():
        return one_of("linear", "squared")

    def count():
        unit = one_of("shifts", "minutes", "weekends")
        credit = {"credit": 450, "credited": some(range(days), 0.2), "grain": one_of(60, 30)}
        return CountRule(
            duties() if unit == "shifts" else shifts_(),
            *limits({"shifts": 4, "minutes": 2000, "weekends": 2}[unit]),
            unit,
            days=one_of((), (), some(range(-3, days), 0.7)),
            prorated=one_of(True, False),
            growth=one_of(growth(), "once"),
            **spans() | weekend() | terms() | one_of({}, credit if unit == "minutes" else {}),
        )

    def rest_in_spans():
        least, unit = one_of((2, "days"), (1, "days"), (35 * 60, "minutes"), (20 * 60, "minutes"))
        per, step = one_of((7, None), (4, 1), (7, 1), (3, None))
        return RestRule(least, per=per, step=step, unit=unit, **terms())

    def rest_after_a_run():
        least = one_of(16, 24, 40, 48) * 60
        return RestRule(least, shifts_(), one_of(True, False), after_run=one_of(2, 3), **terms())

    def rest_on_days():
        return RestRule(
            one_of(14, 16, 38) * 60,
            one_of((WORK,), shifts_()),
            after_run=one_of(1, 1, 2),
            days=one_of((), some(range(-2, days))),
            weekdays=one_of((), some(range(7))),
            **terms(),
        )

    def pair():
        relation, match = one_of(*product(("apart", "with"), ("shift", "day", "hours")))
        relation, match = one_of((relation, match), ("together", one_of("shift", "day")))
        about = duties() if match == "day" else shifts_()
        when = one_of((), some(range(days)))
        return PairRule(people() or ("Team",), relation, about, match, when, **terms())

    makers = [
        lambda: CellRule(
            (None,),
            some(range(days), 0.25) or (0,),
            leave=True,
            sick=one_of(True, False),
            **terms(),
        ),
        lambda: RunRule(duties(), *limits(3), growth=growth(), **terms()),
        lambda: RunRule(
            one_of(shifts_(), (None,)),
            *limits(2),
            unit="weekends",
            growth=growth(),
            **weekend(),
            **terms(),
        ),
        lambda: RunRule(
            shifts_(),
            lengths=some(range(1, 5)),
            bridges=some(range(days), 0.3),
            carried=one_of(None, 0, 2),
            **terms(),
        ),
        lambda: SequenceRule(
            tuple(duties() for _ in range(one_of(1, 2, 4))),
            some(range(7), 0.1),
            some(range(-2, days)) or (0,),
            **terms(),
        ),
        lambda: RestRule(one_of(11, 17, 46) * 60, shifts_(), one_of(True, False), **terms()),
        lambda: CoverRule(
            some(names, 0.6),
            *limits(2),
            group=people(),
            shifts_before=one_of((), ("S0",)),
            growth=growth(),
            **terms(False),
        ),
        lambda: CoverRule(names[-1], *limits(3), growth="squared", **terms(False)),
        count,
        count,
        rest_in_spans,
        pair,
    ]
    rules = [
        *some(ward.rules, 0.3),
        *(make() for make in makers for _ in range(one_of(0, 0, 1, 1, 2))),
    ]
    start = date(2027, *one_of((3, 22), (3, 26), (10, 27), (10, 31), (6, 4), (6, 7)))
    rules += [make() for make in (rest_after_a_run, rest_on_days) if rng.random() < 0.4]
    return Ward("wide", days, tuple(kinds), tuple(staff), tuple(rules), start, zone="Europe/London")


def ratio_ward(seed, nurses=None, days=None, shifts=None, hard=0.3):
    """Some of the rules of `wide_ward`, and limits on percentages, which no ward's file can say."""
    rng = np.random.default_rng([seed, 2])

    def one_of(*choices):
        return choices[rng.integers(len(choices))]

    ward = wide_ward(seed, nurses, days, shifts, hard)
    rules = [rule for rule in ward.rules if getattr(rule, "leave", False) or rng.random() < 0.5]
    for _ in range(one_of(1, 2, 3)):
        duties = tuple(name for name in ward.shift_index if rng.random() < 0.4)
        low, high = sorted(one_of(0, 33, 45, 50, 80, 100) for _ in range(2))
        limits = one_of((low, high), (low, low), (high, high), (high, None), (None, low))
        weight = None if rng.random() < hard else one_of(1, 3, 20)
        who = one_of((), ("Team",))
        rules.append(RatioRule(duties or one_of(("S0",), (WORK,)), *limits, weight=weight, who=who))
    return replace(ward, rules=tuple(rules))


def overnight_ward(seed, nurses=None, days=None, shifts=None, hard=0.3):
    """Some of the rules of `wide_ward`, and pairs by the hours, with shifts that run overnight."""
    rng = np.random.default_rng([seed, 3])

    def one_of(*choices):
        return choices[rng.integers(len(choices))]

    ward = wide_ward(seed, nurses or one_of(2, 3, 5), days, shifts or one_of(2, 3, 4), hard)
    # The first overlaps the next day's Early, spans it, or even spans that of the day after.
    start, hours = one_of((21, 11), (21, 11), (16, 24), (20, 44))
    first = ShiftType("S0", 60 * hours, time(start))
    rules = [rule for rule in ward.rules if not isinstance(rule, PairRule) and rng.random() < 0.3]
    for relation in one_of(("apart",), ("with",), ("apart", "with")):
        rules.append(
            PairRule(
                one_of(("Team",), ("Team",), (one_of(*ward.nurse_index),)),
                relation,
                one_of((WORK,), (WORK,), ("S0", "S1"), ("S1",)),
                "hours",
                one_of((), (), tuple(range(0, ward.days, 2))),
                same_day=bool(rng.random() < 0.1),
                weight=None if rng.random() < hard else one_of(1, 3, 20),
                who=one_of((), ("Team",), (one_of(*ward.nurse_index),)),
            )
        )
    rules += [CoverRule(shift.name, 1, weight=one_of(2, 9)) for shift in ward.shifts]
    return replace(ward, shifts=(first, *ward.shifts[1:]), rules=tuple(rules))


def ward_of(*rules, days=7, nurses=("Ann",), start=0, **terms):
    """Early of 8 hours and Night of 10. `terms` are the first nurse's."""
    staff = (StaffMember(nurses[0], **terms), *map(StaffMember, nurses[1:]))
    return Ward("small", days, (ShiftType("Early"), ShiftType("Night", 600)), staff, rules, start)


def rota_of(**rows):
    """Rows such as `Ann="EEN----"`."""
    shifts = {"E": "Early", "N": "Night", "-": None}
    return Rota.of_rows({name: [shifts[letter] for letter in row] for name, row in rows.items()})
