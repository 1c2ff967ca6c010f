"""Everything that a quotation and its engineering report show, as one self-contained record.

An issued quotation stores this record, so nothing in it may be looked up again. Fields may be added
later, with defaults; none may be renamed or removed.
"""

import datetime
import hashlib
from typing import Annotated, Literal

from pydantic import Field

from peaksun.designs.document import Customer
from peaksun.designs.drawings.sheets import Drawing
from peaksun.designs.performance import Performance
from peaksun.designs.sizing.working import Check, Figure
from peaksun.schema import Record

from .price import Price
from .savings import YearlySavings
from .upkeep import Task

_INK = "#1c2b2d"


class Letterhead(Record):
    name: str
    address: str
    phone: str
    email: str
    tax_number: str
    colour: Annotated[str, Field(pattern=r"^#[0-9a-fA-F]{6}$")]
    paper: Literal["A4", "Letter"]
    logo_sha256: str

    @property
    def text_colour(self) -> str:
        """The company's colour where it can be read on white, else black."""
        red, green, blue = (int(self.colour[start : start + 2], 16) / 255 for start in (1, 3, 5))
        luminance = 0.2126 * red**2.2 + 0.7152 * green**2.2 + 0.0722 * blue**2.2
        return self.colour if luminance < 0.18 else _INK


class Item(Record):
    role: str
    name: str
    quantity: int
    arrangement: str
    specification: str
    certifications: tuple[str, ...]
    warranty_years: float | None = None


class LoadLine(Record):
    name: str
    count: int
    watts: float
    hours: float
    seasons: str
    is_dc: bool
    runs_apart: bool
    daily_wh: float
    demand_va: float
    surge_va: float


class LoadSheet(Record):
    lines: tuple[LoadLine, ...]
    month: str
    """The month of highest use, which the energies are for; empty when all are alike."""
    daily_wh: float
    demand_va: float
    surge_va: float

    @property
    def has_apart_lines(self) -> bool:
        return any(line.runs_apart for line in self.lines)


class SurveyLine(Record):
    item: str
    status: str
    note: str


class Annex(Record):
    """What only the engineering report shows."""

    drawings: tuple[Drawing, ...] = ()
    survey: tuple[SurveyLine, ...] = ()
    survey_notes: str = ""
    imperial_units: bool = False
    advice: tuple[str, ...] = ()


class Stamp(Record):
    """What issuing adds."""

    reference: str
    valid_until: datetime.date
    supersedes: str = ""


class Content(Record):
    format: Literal[1] = 1
    date: datetime.date
    prepared_by: str
    stamp: Stamp | None = None
    company: Letterhead
    customer: Customer | None = None
    project_name: str
    place: str
    headline: str
    key_figures: tuple[tuple[str, str], ...]
    what_you_get: tuple[str, ...]
    what_it_runs: tuple[str, ...]
    items: tuple[Item, ...]
    mounting: tuple[str, ...]
    warranties: tuple[str, ...]
    load_sheet: LoadSheet | None = None
    limits: tuple[str, ...]
    performance: Performance | None = None
    performance_note: str
    data_source: str
    losses: tuple[tuple[str, float], ...]
    price: Price
    savings: YearlySavings | None = None
    validity_days: int
    notes: str
    terms: str
    maintenance: tuple[Task, ...]
    guidelines: tuple[str, ...]
    guidelines_cited: tuple[str, ...]
    working: tuple[tuple[str, tuple[Figure, ...]], ...]
    checks: tuple[Check, ...]
    annex: Annex = Annex()

    @property
    def errors(self) -> list[Check]:
        return [check for check in self.checks if check.level == "error"]

    @property
    def fingerprint(self) -> str:
        """Equal for two quotations that say the same, whoever issued them and when."""
        said = self.model_dump_json(exclude={"date", "prepared_by", "stamp", "annex"})
        return hashlib.sha256(said.encode()).hexdigest()

    def for_customer(self) -> "Content":
        """Without the company's costs, so that no template can show them."""
        return self.but(price=self.price.without_costs())
