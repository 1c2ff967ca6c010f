"""The Pacific guidelines of SEIAPI and the PPA: grid-tied, grid with a battery, and off-grid."""

from collections.abc import Mapping

from peaksun.engine.derivation import Derivation
from peaksun.engine.equipment.ratings import Inverter
from peaksun.engine.language import gettext as _
from peaksun.engine.language import gettext_noop
from peaksun.engine.working import CalculationSheet, fill

from .energy_paths import Chain, EnergyPaths
from .guideline import Citations, Guideline, ShortfallLevels
from .rules import Rules
from .sources import GRID, STORAGE, WORKSHOP
from .system_kind import Coupling, Mounting, System, SystemKind

CONTROLLER_CURRENT_MARGIN = 1.25
INVERTER_MARGIN = 1.1
TEMPERATURE_RISE_C: Mapping[Mounting, float] = {
    "ground": 25,
    "roof-tilted": 25,
    "roof-gap": 30,
    "roof-flush": 35,
}
DEFAULT_ASSUMPTIONS: dict[str, float | str] = {
    "dirt_loss_pct": 5,
    "dc_cable_loss_pct": 3,
    "ac_cable_loss_pct": 1,
    "storage_cable_loss_pct": 3,
    "inverter_efficiency_pct": 90,
    "charger_efficiency_pct": 96,
    "mppt_efficiency_pct": 95,
    "transformer_efficiency_pct": 98,
    "battery_wh_efficiency_pct": 80,
    "battery_ah_efficiency_pct": 90,
    "autonomy_days": 1,
    "oversize_pct": 0,
    "direct_use_pct": 0,
    "round_strings": "up",
    "pv_system_efficiency_pct": 80,
    "daytime_load_wh": 0,
    "battery_allowance_pct": 0,
}
_OFF_GRID_AUTONOMY_DAYS = 5
_OFF_GRID_OVERSIZE_PCT = 10
_LEAD_ACID_DEPTH_PCT = {"grid-battery": 50, "off-grid": 70}
_PUBLICATIONS = {"grid-tied": GRID, "grid-battery": STORAGE, "off-grid": WORKSHOP}

_TRACKER_ASSUMPTIONS = ["battery_wh_efficiency_pct", "mppt_efficiency_pct", "dc_cable_loss_pct"]
_COUPLING_ASSUMPTIONS: dict[Coupling, list[str]] = {
    "dc-pwm": ["battery_ah_efficiency_pct", "round_strings"],
    "dc-mppt": _TRACKER_ASSUMPTIONS,
    "hybrid": _TRACKER_ASSUMPTIONS,
    "ac": [
        "battery_wh_efficiency_pct",
        "charger_efficiency_pct",
        "dc_cable_loss_pct",
        "storage_cable_loss_pct",
    ],
}


def load_assumptions(kind: SystemKind) -> list[str]:
    """The assumptions that bear on any battery that carries loads."""
    names = [
        "autonomy_days",
        "oversize_pct",
        "inverter_efficiency_pct",
        "surge_multiple",
        "battery_temp_c",
        "battery_allowance_pct",
    ]
    if kind.has_generator:
        names.append("charger_a")
    elif kind.backup:
        names.append("shed_at_pct")
    return names


class Seiapi(Guideline):
    """It counts each loss by itself, on the path that the energy takes."""

    name = "seiapi"
    untranslated_label = gettext_noop("SEIAPI (Pacific)")
    systems: tuple[System, ...] = ("grid-tied", "grid-battery", "off-grid")
    titles: Mapping[str, str] = {
        STORAGE: "Grid Connected PV Systems with Battery Energy Storage Systems Design Guidelines "
        "(SEIAPI/PPA, 2020)",
        GRID: "Grid-Connected PV Systems (No Battery Storage) System Design Guidelines "
        "(SEIAPI/PPA, 2012)",
        WORKSHOP: "Technical Design Guidelines Off-Grid PV Systems (SEIAPI workshop, Palau)",
    }
    citations = Citations(
        load_energy=f"{STORAGE}, §7",
        tilt=f"{STORAGE}, §15.1",
        derating=f"{STORAGE}, §16",
        array_rating=None,
        module_count=None,
        pwm_controller=f"{STORAGE}, §19.3",
        pv_inverter=f"{GRID}, Inverter sizing",
        battery_bank=f"{STORAGE}, §11.2 and §13.2",
        battery_inverter=f"{STORAGE}, §11.1",
    )
    serves_vital_loads = False

    least_tilt_deg = 10
    derates_modules = True
    temperature_rise_c = TEMPERATURE_RISE_C
    sizes_pwm_by_current = True
    has_transformer = False

    rates_controller_before_rounding = False
    pv_inverter_efficiency_pct = 96
    derates_pv_inverter = True

    guessed_rates_enlarge_bank = True
    inverter_margin = INVERTER_MARGIN
    inverter_surge_margin = INVERTER_MARGIN
    motor_factor = 1

    def publication(self, system: System) -> str:
        """There is one for each kind of system."""
        return _PUBLICATIONS[system]

    def default_assumptions(self, kind: SystemKind) -> dict[str, float | str]:
        """Off the grid the array is oversized to equalise the battery, unless a generator can."""
        if kind.system != "off-grid":
            return dict(DEFAULT_ASSUMPTIONS)
        return DEFAULT_ASSUMPTIONS | {
            "autonomy_days": _OFF_GRID_AUTONOMY_DAYS,
            "oversize_pct": 0 if kind.has_generator else _OFF_GRID_OVERSIZE_PCT,
        }

    def assumptions_in_use(self, kind: SystemKind) -> list[str]:
        """Those of the loads, of the coupling, and of a surplus that is stored."""
        if kind.battery_coupling is None:
            return ["dirt_loss_pct", "dc_cable_loss_pct", "ac_cable_loss_pct"]
        losses = ["dirt_loss_pct", *_COUPLING_ASSUMPTIONS[kind.battery_coupling]]
        surplus = ["pv_system_efficiency_pct"] if kind.stores_surplus else []
        if not kind.battery_carries_loads:
            return [*surplus, "inverter_efficiency_pct", *losses]
        return [*load_assumptions(kind), "direct_use_pct", *losses, *surplus]

    def battery_load_wh(self, ac_wh: float, dc_wh: float, rules: Rules) -> Derivation:
        """E = a.c. energy ÷ inverter efficiency + d.c. energy (SEIAPI 2020, §9)."""
        return Derivation(
            ac_wh / rules.inverter + dc_wh,
            _("a.c. energy ÷ inverter efficiency + d.c. energy"),
            fill("{} ÷ {} + {}", ac_wh, rules.inverter, dc_wh),
            f"{STORAGE}, §9",
        )

    def tilt_rule(self) -> str:
        """The latitude (SEIAPI 2020, §15.1)."""
        words = _("the latitude, and at least {flattest}° so that rain cleans the glass")
        return words.format(flattest=self.least_tilt_deg)

    def check_row_gap(self, sheet: CalculationSheet, gap_m: float, area_name: str) -> None:
        """It sets no gap."""

    def module_losses(self, dirt: float, tolerance: float) -> Chain:
        """Dirt and the maker's tolerance (SEIAPI 2020, §16)."""
        return {gettext_noop("Dirt"): dirt, gettext_noop("Module tolerance"): tolerance}

    def module_losses_formula(self) -> str:
        return _("dirt × tolerance")

    def energy_paths(self, kind: SystemKind, rules: Rules, pv_inverter: float) -> EnergyPaths:
        """Each coupling has its own (SEIAPI 2020, §19 to §21; SEIAPI 2012, Energy yield)."""
        inverter = {gettext_noop("PV inverter"): pv_inverter}
        dc_cable = {gettext_noop("d.c. cable"): rules.dc_cable}
        if kind.battery_coupling is None:
            ac_cable = {gettext_noop("a.c. cable"): rules.ac_cable}
            return EnergyPaths.single(dc_cable | inverter | ac_cable, f"{GRID}, Energy yield")

        battery_inverter = {gettext_noop("battery inverter"): rules.inverter}
        battery = {gettext_noop("battery"): rules.battery_wh}
        tracker = {gettext_noop("MPPT"): rules.mppt} | dc_cable
        match kind.battery_coupling:
            case "dc-pwm":
                # The array runs at battery voltage, so only lost ampere-hours count.
                direct_ac = battery_inverter
                direct_dc = {}
                stored_dc = {gettext_noop("battery (Ah)"): rules.battery_ah}
                section = "19.1"
            case "dc-mppt":
                direct_ac = battery_inverter | tracker
                direct_dc = tracker
                stored_dc = battery | tracker
                section = "19.2"
            case "hybrid":
                direct_ac = inverter | dc_cable
                direct_dc = tracker
                stored_dc = battery | tracker
                section = "21"
            case "ac":
                charger = inverter | {gettext_noop("charger"): rules.charger}
                direct_ac = inverter | dc_cable
                direct_dc = charger | dc_cable
                stored_dc = battery | charger | {gettext_noop("cables"): rules.storage_cable}
                section = "20"
        return EnergyPaths(
            direct_ac=direct_ac,
            direct_dc=direct_dc,
            stored_ac=battery_inverter | stored_dc,
            stored_dc=stored_dc,
            direct_share=rules.direct_use,
            source=f"{STORAGE}, §{section}",
        )

    def storage_loss_name(self) -> str:
        return _("Battery, conversion and cables")

    def controller_current_margin(self, *, is_pwm: bool, is_current_limited: bool) -> float:
        """1.25, unless the controller limits its own current (SEIAPI 2020, §19.3 and §19.4)."""
        return 1.0 if is_current_limited else CONTROLLER_CURRENT_MARGIN

    def check_pwm_output(self, sheet: CalculationSheet, output_w: float, array_wp: float) -> None:
        """Counting in ampere-hours already allows for it."""

    def pv_inverter_shortfall(self, *, has_makers_limit: bool) -> ShortfallLevels:
        """The maker's limit comes before the guideline's rule (SEIAPI 2012, Inverter sizing)."""
        if has_makers_limit:
            return ShortfallLevels(short="note", far_short="warning")
        return ShortfallLevels(short="warning", far_short="error")

    def lead_acid_depth_pct(self, system: System) -> float:
        """Deeper off the grid, where the deepest discharge comes only after days without sun."""
        return _LEAD_ACID_DEPTH_PCT[system]

    def battery_capacity_wh(
        self, system: System, daily_wh: float, depth: float, rules: Rules
    ) -> Derivation:
        """C = daily energy × days of autonomy ÷ depth of discharge (SEIAPI 2020, §11.2)."""
        return Derivation(
            daily_wh * rules.autonomy_days / depth,
            _("daily energy from the battery × days of autonomy ÷ depth of discharge"),
            fill("{} × {} ÷ {}", daily_wh, rules.autonomy_days, depth),
            f"{WORKSHOP}, Battery capacity" if system == "off-grid" else f"{STORAGE}, §11.2",
        )

    def delivered_share_of_storage(self, rules: Rules) -> float:
        """All of it: the battery's losses are counted on the way in."""
        return 1

    def inverter_continuous_va(self, demand_va: float, motor_va: float) -> Derivation:
        """S = maximum demand × safety margin (SEIAPI 2020, §11.1)."""
        return Derivation(
            demand_va * self.inverter_margin,
            _("maximum demand × safety margin"),
            fill("{} × {}", demand_va, self.inverter_margin),
            self.citations.battery_inverter,
        )

    def add_notes(
        self, sheet: CalculationSheet, kind: SystemKind, pv_inverter: Inverter | None
    ) -> None:
        """Its advice holds under every method, so it stands in the sizing's own notes."""
