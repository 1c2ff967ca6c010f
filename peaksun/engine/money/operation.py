"""What a mean year of running means for money. Each array has a row for each design."""

from dataclasses import dataclass

from peaksun.engine.quantities.series import Floats

BANDS = 3
"""The most prices that a time-of-use tariff can have in a week."""


@dataclass(frozen=True)
class Operation:
    import_kwh: Floats
    """By design, month and tariff band."""
    export_kwh: Floats
    """By design, month and tariff band."""
    peak_import_kw: Floats
    """By design and month: the highest hour's mean."""
    served_kwh: Floats
    generator_h: Floats
    fuel_l: Floats
    battery_life_years: Floats
    """Infinite without a battery."""
