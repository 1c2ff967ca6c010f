"""The standards that SEIAPI 2020 requires of equipment (§9, §10, §17, §19.3, §20.2)."""

import re

from peaksun.catalog.ratings import Battery, Equipment

from ..document import Design, Slot
from .working import Sheet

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


def _numbers(item: Equipment) -> set[str]:
    """By number alone, since `EN 61215-2:2016` and `IEC61215` are the same standard."""
    return {number for text in item.certifications or () for number in re.findall(r"(?<!\d)(?<!\d:)\d{4,5}", text)}


def check_certifications(sheet: Sheet, design: Design, *slots: Slot) -> None:
    for slot in slots:
        item = getattr(design, slot)
        kind = (item.chemistry or "lead-acid") if isinstance(item, Battery) else slot
        if item is None or not item.is_specified or kind not in _REQUIRED or slot in design.existing_slots:
            continue
        name, ways = slot.replace("_", " ").replace("pv", "PV"), _REQUIRED[kind]
        if item.certifications is None:
            sheet.not_checked(slot, "certification", f"the {name}'s certification", "the list")
        elif not any({standard.split()[1] for standard in way} <= _numbers(item) for way in ways):
            required = ", or ".join(" with ".join(way) for way in ways[:3])
            message = f"The {name} lacks the certification that the guidelines require: {required}."
            sheet.report(slot, "certification", "warning", message)
