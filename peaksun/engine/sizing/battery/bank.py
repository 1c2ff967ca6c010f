"""Building a bank from one model of battery: series, strings, and which need governs."""

from dataclasses import dataclass

from peaksun.engine.design import Design
from peaksun.engine.equipment.ratings import Battery
from peaksun.engine.guidelines.sources import PAHO, STORAGE
from peaksun.engine.language import gettext as _
from peaksun.engine.language import gettext_noop
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.sizing.certifications import check_certifications
from peaksun.engine.working import CalculationSheet, Level, count_of, fill, round_up

from .needs import LEAD_ACID_CHARGE_RATE, BatteryNeeds

LEAD_ACID_ADVISED_STRINGS = 2
LEAD_ACID_MOST_STRINGS = 4
_C100_FROM_DAYS = 4


@dataclass(frozen=True)
class BatteryBank:
    series: int
    strings: int
    rated_wh: float
    depth: float
    governed_by: str
    max_charge_a: float | None

    @property
    def units(self) -> int:
        return self.series * self.strings

    @property
    def usable_wh(self) -> float:
        return self.rated_wh * self.depth


@dataclass(frozen=True)
class Criterion:
    name: str
    """In English, as the check's code and the result are made from it."""
    needed: float
    per_string: float | None
    unit: str
    level: Level
    lacking: str = ""
    """The rating that is not given.

    `per_string` is then at best the headline capacity, which flatters.
    """

    @property
    def code(self) -> str:
        return f"battery-{self.name.replace(' ', '-')}"

    @property
    def strings(self) -> float:
        return self.needed / self.per_string if self.per_string else 0.0


def build_bank(
    sheet: CalculationSheet, design: Design, basis: DesignBasis, needs: BatteryNeeds
) -> BatteryBank | None:
    battery = design.battery or Battery()
    if not (battery.voltage_v and battery.nominal_v and battery.rated_ah):
        sheet.not_checked(
            "battery", "battery-energy", _("the battery bank"), _("its voltage or capacity")
        )
        return None
    series = bank_series(sheet, battery, battery.nominal_v, needs.system_v)
    hours = discharge_hours(design, basis)
    string_wh, rates = (
        string_capacity_wh(battery, series, hours),
        rate_criteria(battery, needs, series),
    )
    criteria = [
        Criterion(gettext_noop("energy"), needs.min_wh or 0, string_wh, "Wh", "error"),
        *(c for c in rates if c.needed),
    ]

    # PAHO sizes by energy alone, so only a rating that the maker states may enlarge its bank.
    binding = [c for c in criteria if not (c.lacking and design.method == "paho")]
    governing = max(binding, key=lambda criterion: criterion.strings)
    strings = battery.strings or max(1, round_up(governing.strings))
    charge = rates[-1]
    max_charge_a = charge.per_string and strings * charge.per_string / (
        series * battery.voltage_v if charge.unit == "W" else 1
    )
    bank = BatteryBank(
        series, strings, string_wh * strings, needs.depth, governing.name, max_charge_a
    )
    _record_bank(sheet, design, battery, bank, [c for c in binding if c.per_string], hours)
    for criterion in criteria:
        _check_criterion(sheet, criterion, strings)
    _check_limits(sheet, battery, bank)
    check_certifications(sheet, design, "battery")
    return bank


def bank_series(sheet: CalculationSheet, battery: Battery, nominal_v: float, system_v: int) -> int:
    series = max(1, round(system_v / nominal_v))
    if abs(series * nominal_v - system_v) > 0.02 * system_v:
        message = fill(
            _(
                "Batteries of {voltage_v} V cannot make a {system_v} V bank. Change the battery or "
                "the system voltage."
            ),
            voltage_v=battery.voltage_v or nominal_v,
            system_v=system_v,
        )
        sheet.report("battery", "battery-voltage", "error", message)
    return sheet.record(
        "battery.series",
        _("Batteries in series"),
        series,
        "",
        formula=_("system voltage ÷ nominal battery voltage"),
        values=fill("{} ÷ {}", system_v, nominal_v),
        source=f"{PAHO}, Sizing the battery bank",
    )


def discharge_hours(design: Design, basis: DesignBasis) -> int:
    """The rate at which lead-acid capacity is counted: the longer the discharge, the more it gives."""
    if design.system != "off-grid":
        return 10
    days = basis.rules.autonomy_days
    return 100 if days >= _C100_FROM_DAYS else 20 if days >= 1 else 10


def string_capacity_wh(battery: Battery, series: int, hours: int) -> float:
    capacity_ah = (battery.rated_ah or 0) if battery.is_lithium else _capacity(battery, hours)[0]
    return series * (battery.voltage_v or 0) * capacity_ah


def rate_criteria(battery: Battery, needs: BatteryNeeds, series: int) -> list[Criterion]:
    """Discharge, surge and charge, in that order."""
    return (
        _lithium_rates(battery, needs, series)
        if battery.is_lithium
        else _lead_acid_rates(battery, needs)
    )


def _capacity(battery: Battery, hours: int) -> tuple[float, str]:
    """Ampere-hours at this rate or a faster one, which is safe; else the nearest figure, and what
    is lacking.
    """
    stated = battery.capacities_ah
    if faster := [rate for rate in stated if rate <= hours]:
        return stated[max(faster)], ""
    return stated[min(stated)] if stated else battery.rated_ah or 0.0, _(
        "the C{hours} capacity"
    ).format(hours=hours)


def _lead_acid_rates(battery: Battery, needs: BatteryNeeds) -> list[Criterion]:
    """As currents. The guideline's rates are advice; a maker's limit is binding.

    A load that runs alone runs briefly, so it is held to the C1 current only.
    """
    (c1_ah, no_c1), (c5_ah, no_c5), (c10_ah, no_c10) = (
        _capacity(battery, hours) for hours in (1, 5, 10)
    )
    charge_a = needs.charge_w / needs.system_v
    if battery.max_charge_a:
        charge = Criterion(
            gettext_noop("charge rate"), charge_a, battery.max_charge_a, "A", "error"
        )
    else:
        charge = Criterion(
            gettext_noop("charge rate"),
            charge_a,
            c10_ah * LEAD_ACID_CHARGE_RATE,
            "A",
            "warning",
            no_c10,
        )
    return [
        Criterion(
            gettext_noop("discharge rate"),
            needs.discharge_w / needs.system_v,
            c5_ah / 5,
            "A",
            "warning",
            no_c5,
        ),
        Criterion(
            gettext_noop("surge"), needs.peak_surge_w / needs.system_v, c1_ah, "A", "warning", no_c1
        ),
        charge,
    ]


def _lithium_rates(battery: Battery, needs: BatteryNeeds, series: int) -> list[Criterion]:
    by_current_w = battery.max_charge_a and battery.max_charge_a * (battery.voltage_v or 0)
    rows = (
        (
            gettext_noop("discharge rate"),
            needs.peak_w,
            battery.max_discharge_w,
            _("its continuous power"),
        ),
        (
            gettext_noop("surge"),
            needs.peak_surge_w,
            battery.surge_w or battery.max_discharge_w,
            _("its surge power"),
        ),
        (
            gettext_noop("charge rate"),
            needs.charge_w,
            battery.max_charge_w or by_current_w,
            _("its charging power"),
        ),
    )
    return [
        Criterion(
            name,
            needed_w,
            rating_w and rating_w * series,
            "W",
            "error",
            "" if rating_w else lacking,
        )
        for name, needed_w, rating_w, lacking in rows
    ]


def _record_bank(
    sheet: CalculationSheet,
    design: Design,
    battery: Battery,
    bank: BatteryBank,
    criteria: list[Criterion],
    hours: int,
) -> None:
    source = f"{PAHO}, §3" if design.method == "paho" else f"{STORAGE}, §11.2 and §13.2"
    ratios = "; ".join(
        fill("{}: {} ÷ {} {} = {}", _(c.name), c.needed, c.per_string or 0, c.unit, c.strings)
        for c in criteria
    )
    sheet.record(
        "battery.governed_by",
        _("Governing need"),
        bank.governed_by,
        "",
        formula=_("the largest of each need ÷ what one string gives"),
        values=ratios,
        source=source,
    )
    sheet.record(
        "battery.strings",
        _("Battery strings in parallel"),
        bank.strings,
        "",
        formula=(
            _("set by the installer") if battery.strings else _("the governing need, rounded up")
        ),
        values=fill(_("{strings} needed"), strings=max(c.strings for c in criteria)),
        source=source,
    )
    formula = _("batteries × voltage × capacity")
    if battery.capacities_ah and not battery.is_lithium:
        formula = _(
            "batteries × voltage × capacity, at C{hours} or the nearest stated rate"
        ).format(hours=hours)
    volts = battery.voltage_v or 1
    sheet.record(
        "battery.rated_wh",
        _("Bank capacity"),
        bank.rated_wh,
        "Wh",
        formula=formula,
        values=fill("{} × {} × {}", bank.units, volts, bank.rated_wh / bank.units / volts),
        source=source,
    )
    sheet.record(
        "battery.usable_wh",
        _("Usable capacity"),
        bank.usable_wh,
        "Wh",
        formula=_("bank capacity × depth of discharge"),
        values=fill("{} × {}", bank.rated_wh, bank.depth),
        source=source,
    )


def _check_criterion(sheet: CalculationSheet, criterion: Criterion, strings: int) -> None:
    enough, need = round_up(criterion.strings), _(criterion.name)
    if criterion.per_string is None or (criterion.lacking and enough <= strings):
        sheet.not_checked(
            "battery",
            criterion.code,
            _("the battery's {need}").format(need=need),
            criterion.lacking,
        )
        return
    sheet.limit(
        "battery",
        criterion.code,
        criterion.needed,
        criterion.per_string * strings,
        level=criterion.level,
        finding=_(
            "Battery {need}: {value} {unit} is needed, and the bank is good for {limit} {unit}."
        ),
        mend=_("Use {strings}, or a larger battery.").format(strings=count_of(enough, "string")),
        need=need,
        unit=criterion.unit,
    )


def _check_limits(sheet: CalculationSheet, battery: Battery, bank: BatteryBank) -> None:
    larger = _("Choose a larger battery.")
    if battery.max_strings:
        finding = _("Battery strings in parallel: {value}; the maker allows {limit}.")
        sheet.limit(
            "battery",
            "battery-strings",
            bank.strings,
            battery.max_strings,
            finding=finding,
            mend=larger,
        )
    elif battery.is_lithium and bank.strings > 1:
        sheet.not_checked(
            "battery", "battery-strings", _("the packs in parallel"), _("the maker's limit")
        )
    if not battery.is_lithium:
        too_many = bank.strings > LEAD_ACID_MOST_STRINGS
        sheet.limit(
            "battery",
            "battery-parallel",
            bank.strings,
            LEAD_ACID_MOST_STRINGS if too_many else LEAD_ACID_ADVISED_STRINGS,
            level="error" if too_many else "warning",
            finding=(
                _(
                    "Battery strings in parallel: {value}; lead-acid must never have more than "
                    "{limit}."
                )
                if too_many
                else _("Battery strings in parallel: {value}; at most {limit} are advised.")
            ),
            mend=_("They charge unevenly, and each needs its own fuse. Choose a larger battery."),
        )
    if bank.strings > 1:
        sheet.report(
            "battery",
            "battery-fuses",
            "note",
            _("Give each of the battery's strings its own fuse."),
        )
    if battery.max_series:
        sheet.limit(
            "battery",
            "battery-series",
            bank.series,
            battery.max_series,
            finding=_("Batteries in series: {value}; the maker allows {limit}."),
            mend=_("Choose a battery of a higher voltage."),
        )
    elif battery.is_lithium and bank.series > 1:
        sheet.not_checked(
            "battery", "battery-series", _("the packs in series"), _("the maker's limit")
        )
    if battery.rated_dod_pct:
        sheet.limit(
            "battery",
            "battery-depth",
            bank.depth * 100,
            battery.rated_dod_pct,
            finding=_("The depth of discharge is {value}%; the maker allows {limit}%."),
            mend=_("Lower the depth of discharge."),
        )
