"""The standards that SEIAPI 2020 requires of equipment (§9, §10, §17, §19.3, §20.2)."""

import re
from functools import lru_cache

from peaksun.engine.design import Design, Slot
from peaksun.engine.equipment.ratings import Battery, Equipment
from peaksun.engine.language import gettext as _
from peaksun.engine.phrases import SLOT_NAMES
from peaksun.engine.working import CalculationSheet

_INVERTER = (("IEC 62109",), ("UL 1741",), ("UL 62109",))
# Each inner tuple is one way to comply, and needs all of its standards.
_REQUIRED: dict[str, tuple[tuple[str, ...], ...]] = {
    "module": (("IEC 61215", "IEC 61730"), ("UL 1703",), ("UL 61215", "UL 61730")),
    "controller": (("IEC 62509",), *_INVERTER),
    "pv_inverter": _INVERTER,
    "battery_inverter": _INVERTER,
    "lead-acid": (("IEC 61427",), ("IEC 60896",), ("UL 1973", "UL 2054"), ("UL 1989", "UL 2054")),
    "lithium": (("IEC 62619",), ("UL 1642", "UL 2054")),
}


def _ways(item: Equipment, slot: Slot) -> tuple[tuple[str, ...], ...]:
    return _REQUIRED.get((item.chemistry or "lead-acid") if isinstance(item, Battery) else slot, ())


def lacks_certification(item: Equipment, slot: Slot) -> bool:
    """False where the item's list is not given."""
    ways = _ways(item, slot)
    return (
        bool(ways) and item.certifications is not None and not _complies(item.certifications, ways)
    )


@lru_cache(maxsize=1024)
def _complies(certifications: tuple[str, ...], ways: tuple[tuple[str, ...], ...]) -> bool:
    """By number alone, since `EN 61215-2:2016` and `IEC61215` are the same standard."""
    numbers = {
        number for text in certifications for number in re.findall(r"(?<!\d)(?<!\d:)\d{4,5}", text)
    }
    return any({standard.split()[1] for standard in way} <= numbers for way in ways)


def check_certifications(sheet: CalculationSheet, design: Design, *slots: Slot) -> None:
    for slot in slots:
        item = getattr(design, slot)
        if (
            item is None
            or not item.is_specified
            or slot in design.existing_slots
            or not (ways := _ways(item, slot))
        ):
            continue
        name = SLOT_NAMES[slot]
        if item.certifications is None:
            sheet.not_checked(
                slot,
                "certification",
                _("the {name}'s certification").format(name=name),
                _("the list"),
            )
        elif lacks_certification(item, slot):
            together = (
                _("{first} with {second}").format(first=way[0], second=way[1])
                if way[1:]
                else way[0]
                for way in ways[:3]
            )
            required = _(", or ").join(together)
            message = _(
                "The {name} lacks the certification that the guidelines require: {required}."
            ).format(name=name, required=required)
            sheet.report(slot, "certification", "warning", message)
