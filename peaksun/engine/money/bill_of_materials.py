"""The quantities of a sized design: all that pricing needs to know of it."""

from peaksun.engine.design import Slot
from peaksun.engine.schema import Record
from peaksun.engine.sizing import Sizing


class BillOfMaterials(Record):
    quantities: dict[Slot, int]
    array_wp: float = 0
    strings: int = 0
    battery_wh: float = 0
    battery_strings: int = 0
    parts: dict[str, int] = {}
    """Cables and protection, by name: pieces or metres."""

    @classmethod
    def of(cls, sizing: Sizing) -> "BillOfMaterials":
        arrangement, bank = sizing.generation.arrangement, sizing.bank
        return cls(
            quantities={slot: sizing.quantity(slot) for slot in sizing.design.slots},
            array_wp=sizing.generation.array_wp or 0,
            strings=arrangement.wiring.strings if arrangement and arrangement.wiring else 1,
            battery_wh=bank.rated_wh if bank else 0,
            battery_strings=bank.strings if bank else 0,
            parts=dict(sizing.protection.quantities),
        )

    @property
    def is_complete(self) -> bool:
        return all(self.quantities.values())
