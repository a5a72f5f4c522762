"""Random wards of every kind of rule, for property tests."""

from datetime import date

import numpy as np

from inrc2_hh import (
    WORK,
    CellRule,
    CountRule,
    CoverRule,
    Rota,
    RunRule,
    SequenceRule,
    ShiftType,
    StaffMember,
    Ward,
)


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


def ward_of(*rules, days=7, nurses=("Ann",), start=0, **terms):
    """Early of 8 hours and Night of 10. `terms` are the first nurse's."""
    staff = (StaffMember(nurses[0], **terms), *map(StaffMember, nurses[1:]))
    return Ward("small", days, (ShiftType("Early"), ShiftType("Night", 600)), staff, rules, start)


def rota_of(**rows):
    """Rows such as `Ann="EEN----"`."""
    shifts = {"E": "Early", "N": "Night", "-": None}
    return Rota.of_rows({name: [shifts[letter] for letter in row] for name, row in rows.items()})
