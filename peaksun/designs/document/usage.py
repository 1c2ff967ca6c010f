"""When energy is used, and how the system is run."""

from typing import Annotated, Literal

from pydantic import Field

from peaksun.schema import LongText, Monthly, Number, Record
from peaksun.tabular.series import Series, series_within

from .demand import SharePct

Shape = Literal["home", "shop", "office", "hotel", "flat"]
HourlyWh = Annotated[Series, series_within(0, 1e8)]


class Usage(Record):
    """What the whole site takes from the grid, from its meter or its bills."""

    import_wh: HourlyWh | None = None
    export_wh: HourlyWh | None = None
    monthly_kwh: Monthly[Annotated[Number, Field(ge=0, le=10_000_000)]] | None = None
    shape: Shape | None = None
    """Spreads the bills over the day and the week. Left out, it follows from their size."""
    source: LongText = ""
    """Where the figures come from, and what was filled in."""


class Control(Record):
    """Whatever is left out follows from the design."""

    reserve_pct: SharePct | None = None
    """Of the usable storage, kept for a power cut."""
    time_shift: bool | None = None
    grid_charging: bool | None = None
    peak_limit_kw: Annotated[Number, Field(ge=0, le=100_000)] | None = None
    generator_start_pct: SharePct | None = None
    generator_stop_pct: SharePct | None = None
    generator_min_load_pct: SharePct | None = None
    standby_w: Annotated[Number, Field(ge=0, le=10_000)] | None = None
    max_unmet_pct: Annotated[Number, Field(ge=0, le=50)] | None = None
    """The reliability target of the search."""
