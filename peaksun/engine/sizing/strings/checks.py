"""The wired strings, held against the ratings of what they plug into."""

from peaksun.engine.design import Design
from peaksun.engine.equipment.ratings import Module
from peaksun.engine.language import gettext as _
from peaksun.engine.phrases import count_of
from peaksun.engine.sizing.array.stringing import StringLayout
from peaksun.engine.working import CalculationSheet, Level

from .limits import StringLimits, code_limit


def check_strings(
    sheet: CalculationSheet, design: Design, limits: StringLimits, wiring: StringLayout
) -> None:
    """Checks the longest string when cold, the shortest when hot, and the busiest input."""
    checks = _StringChecks(sheet, design, limits, wiring)
    if limits.module.cold_voc_v is None:
        checks.rated_voltage()
    else:
        checks.cold_voltage(limits.module.cold_voc_v)
        checks.tracking_voltage()
    checks.code_voltage()
    if design.battery_coupling != "dc-pwm":
        checks.hot_voltage()
        checks.cells()
    checks.current()
    checks.idle_units()


class _StringChecks:
    def __init__(
        self, sheet: CalculationSheet, design: Design, limits: StringLimits, wiring: StringLayout
    ) -> None:
        self.sheet = sheet
        self.design = design
        self.limits = limits
        self.wiring = wiring
        self.slot = design.pv_slot
        self.module = design.module or Module()
        self.input = limits.input
        self.device = limits.input.device_name

    def rated_voltage(self) -> None:
        """With no coefficient, only a string that is too long even at 25 °C is known to fail."""
        string_v = self.wiring.longest * (self.module.voc_v or 0)
        if self.input.max_v and string_v > self.input.max_v:
            finding = _(
                "Even at 25 °C a string of {series} reaches {value} V; the {device} takes "
                "{limit} V."
            )
            self._limit_longest("string-max-voltage", string_v, self.input.max_v, finding)
        elif self.module.voc_v:
            self._cold_voltage_unchecked(_("the module's Voc coefficient"))
        else:
            self._cold_voltage_unchecked(_("the module's Voc"))

    def cold_voltage(self, cold_voc_v: float) -> None:
        string_v = self.wiring.longest * cold_voc_v
        if self.input.max_v:
            finding = _(
                "On the coldest morning a string of {series} reaches {value} V; the {device} takes "
                "{limit} V."
            )
            self._limit_longest("string-max-voltage", string_v, self.input.max_v, finding)
        else:
            lacking = _("the {device}'s maximum voltage").format(device=self.device)
            self._cold_voltage_unchecked(lacking)
        insulation_v = self.module.max_system_v
        if insulation_v:
            finding = _(
                "On the coldest morning a string of {series} reaches {value} V; the module is "
                "insulated for {limit} V."
            )
            mend = _("Use shorter strings.")
            self._limit_longest("module-system-voltage", string_v, insulation_v, finding, mend)

    def tracking_voltage(self) -> None:
        cold_vmp_v = self.limits.module.cold_vmp_v
        if self.input.max_tracking_v and cold_vmp_v:
            finding = _(
                "On the coldest morning a string of {series} works at {value} V; the {device} "
                "tracks up to {limit} V."
            )
            string_v = self.wiring.longest * cold_vmp_v
            self._limit_longest("string-mppt-window", string_v, self.input.max_tracking_v, finding)

    def code_voltage(self) -> None:
        code = code_limit(self.design)
        voc_v = self.limits.module.cautious_voc_v
        if code and voc_v:
            string_v = self.wiring.longest * voc_v
            mend = _("Use shorter strings.")
            self._limit_longest("code-voltage", string_v, code.max_v, code.finding, mend)

    def hot_voltage(self) -> None:
        hot_vmp_v = self.limits.module.hot_vmp_v
        if not (self.input.min_v and hot_vmp_v):
            if self.input.min_v:
                lacking = _("the module's Vmp or its coefficient")
            else:
                lacking = _("the {device}'s lowest MPPT voltage").format(device=self.device)
            what = _("the hot string voltage")
            self.sheet.not_checked(self.slot, "string-min-voltage", what, lacking)
            return
        finding = _(
            "When hottest a string of {series} gives {limit} V; the {device} needs {value} V with "
            "its margin."
        )
        self.sheet.limit(
            self.slot,
            "string-min-voltage",
            self.input.min_v,
            self.wiring.shortest * hot_vmp_v,
            finding=finding,
            mend=self._lengthen(),
            series=self.wiring.shortest,
            device=self.device,
        )

    def cells(self) -> None:
        if not (self.input.min_cells and self.module.cells):
            return
        finding = _(
            "A string has {limit} cells; an MPPT controller needs {value} to charge this battery "
            "well."
        )
        self.sheet.limit(
            self.slot,
            "string-min-cells",
            self.input.min_cells,
            self.wiring.shortest * self.module.cells,
            level="warning",
            finding=finding,
            mend=self._lengthen(),
        )

    def current(self) -> None:
        isc_a = self.limits.module.isc_a
        if not (self.input.max_a and isc_a):
            if isc_a:
                lacking = _("the {device}'s input current").format(device=self.device)
            else:
                lacking = _("the module's Isc")
            self.sheet.not_checked(self.slot, "string-current", _("the input current"), lacking)
            return
        margin = self.input.current_margin
        if margin == 1:
            finding = _("An input with {strings} carries {value} A; the {device} takes {limit} A.")
        else:
            finding = _(
                "An input with {strings}, with a margin of {margin}, carries {value} A; the "
                "{device} takes {limit} A."
            )
        self.sheet.limit(
            self.slot,
            "string-current",
            self.wiring.most_parallel * isc_a * margin,
            self.input.max_a,
            finding=finding,
            mend=self._lower_the_current(),
            strings=count_of(self.wiring.most_parallel, "string"),
            margin=margin,
            device=self.device,
        )

    def idle_units(self) -> None:
        idle = sum(not unit for unit in self.wiring.units)
        if idle:
            words = _("{devices} would have no string. Use fewer, or shorter strings.")
            message = words.format(devices=count_of(idle, self.input.device))
            self.sheet.report(self.slot, "idle-units", idle_unit_level(self.design), message)

    def _limit_longest(
        self, code: str, string_v: float, limit_v: float, finding: str, mend: str = ""
    ) -> None:
        self.sheet.limit(
            self.slot,
            code,
            string_v,
            limit_v,
            finding=finding,
            mend=mend or self._shorten(),
            series=self.wiring.longest,
            device=self.device,
        )

    def _cold_voltage_unchecked(self, lacking: str) -> None:
        what = _("the cold string voltage")
        self.sheet.not_checked(self.slot, "string-max-voltage", what, lacking)

    def _shorten(self) -> str:
        if self.input.device == "inverter":
            other = _("an inverter with a higher voltage")
        else:
            other = _("a controller with a higher voltage")
        if not self.limits.max_modules:
            return _("Use {other_device}.").format(other_device=other)
        words = _("Use at most {max_modules} in series, or {other_device}.")
        return words.format(max_modules=self.limits.max_modules, other_device=other)

    def _lengthen(self) -> str:
        words = _("Use at least {min_modules} in series.")
        return words.format(min_modules=self.limits.min_modules)

    def _lower_the_current(self) -> str:
        if not self.limits.max_parallel:
            return _("Choose a larger {device}.").format(device=self.device)
        words = _(
            "Put at most {strings} on an input: add another {device}, or choose a larger one."
        )
        strings = count_of(self.limits.max_parallel, "string")
        return words.format(strings=strings, device=self.device)


def idle_unit_level(design: Design) -> Level:
    """How serious a unit with no string is. A hybrid without one still serves the loads."""
    return "note" if design.battery_coupling == "hybrid" else "warning"
