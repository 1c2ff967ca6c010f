"""Everything in which one guideline may differ from another."""

import inspect
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from peaksun.engine.derivation import Derivation
from peaksun.engine.equipment.ratings import Inverter
from peaksun.engine.language import gettext as _
from peaksun.engine.working import CalculationSheet, Level

from .energy_paths import Chain, EnergyPaths
from .rules import Rules
from .system_kind import Mounting, System, SystemKind


@dataclass(frozen=True)
class Citations:
    """Where a guideline gives the formulas that it shares with the others."""

    load_energy: str
    tilt: str
    derating: str
    array_rating: str | None
    module_count: str | None
    """These two are None where the section on the energy's path gives them."""
    pwm_controller: str
    pv_inverter: str
    battery_bank: str
    battery_inverter: str


class ShortfallLevels(NamedTuple):
    """How serious it is when a PV inverter is smaller than the guideline asks."""

    short: Level
    far_short: Level


class Guideline(ABC):
    """A published sizing method: its defaults, its formulas and its citations.

    Nothing here has a default. A guideline states each answer, or subclasses the guideline whose
    answers it takes. The sizing, the selection, the simulation and the pages ask only this object.
    """

    name: str
    """As a design file's `method` gives it."""
    untranslated_label: str
    systems: tuple[System, ...]
    """The kinds of system that it covers."""
    titles: Mapping[str, str]
    """The full title of each of its publications, by its short name."""
    citations: Citations
    serves_vital_loads: bool
    """Whether every design is held to the reliability that critical loads need."""

    least_tilt_deg: int
    """The flattest that rain keeps clean."""
    derates_modules: bool
    """Otherwise the array counts at its rating, and the energy's path has every loss."""
    temperature_rise_c: Mapping[Mounting, float]
    """Of the cells above the air."""
    sizes_pwm_by_current: bool
    """Whether an array on a PWM controller is counted in ampere-hours."""
    has_transformer: bool
    """Whether one stands between the PV inverter and the grid."""

    rates_controller_before_rounding: bool
    """Whether the controller is rated for the modules needed, and not for the whole strings."""
    pv_inverter_efficiency_pct: float
    """For an inverter that states none."""
    derates_pv_inverter: bool
    """Whether the PV inverter is sized for the derated array, and not for its full rating."""

    guessed_rates_enlarge_bank: bool
    """Whether a charge or discharge rate that the maker does not state can add strings."""
    inverter_margin: float
    """On the loads that run together."""
    inverter_surge_margin: float
    motor_factor: float
    """On the continuous rating that a motor needs."""

    def __init__(self) -> None:
        unstated = [name for name in inspect.get_annotations(Guideline) if not hasattr(self, name)]
        if unstated:
            raise TypeError(f"{type(self).__name__} does not state {', '.join(unstated)}")

    def __eq__(self, other: object) -> bool:
        """It holds no state of its own, so a copy is the same guideline."""
        return type(other) is type(self)

    def __hash__(self) -> int:
        return hash(type(self))

    @property
    def label(self) -> str:
        """As the wizard offers it."""
        return _(self.untranslated_label)

    @abstractmethod
    def publication(self, system: System) -> str:
        """The short name of the publication that such a system follows."""

    @abstractmethod
    def default_assumptions(self, kind: SystemKind) -> dict[str, float | str]:
        """The value of each of a design's `assumptions` that it leaves out."""

    @abstractmethod
    def assumptions_in_use(self, kind: SystemKind) -> list[str]:
        """The names of the assumptions that bear on such a system, in the order to ask for them."""

    @abstractmethod
    def battery_load_wh(self, ac_wh: float, dc_wh: float, rules: Rules) -> Derivation:
        """The daily energy that these loads take from the battery."""

    @abstractmethod
    def tilt_rule(self) -> str:
        """Its rule of thumb for the tilt, in words."""

    @abstractmethod
    def check_row_gap(self, sheet: CalculationSheet, gap_m: float, area_name: str) -> None:
        """Reports on the room between tilted rows, apart from their shadows."""

    @abstractmethod
    def module_losses(self, dirt: float, tolerance: float) -> Chain:
        """What is left of a module's power after each loss other than heat."""

    @abstractmethod
    def module_losses_formula(self) -> str:
        """The product of `module_losses`, in words."""

    @abstractmethod
    def energy_paths(self, kind: SystemKind, rules: Rules, pv_inverter: float) -> EnergyPaths:
        """The losses from the array to the loads. `pv_inverter` is that inverter's efficiency."""

    @abstractmethod
    def storage_loss_name(self) -> str:
        """What the losses on a battery system's paths are called in the yield."""

    @abstractmethod
    def controller_current_margin(self, *, is_pwm: bool, is_current_limited: bool) -> float:
        """The factor on the array's short-circuit current that the controller must take."""

    @abstractmethod
    def check_pwm_output(self, sheet: CalculationSheet, output_w: float, array_wp: float) -> None:
        """Reports on how much of the array's rating a PWM controller passes."""

    @abstractmethod
    def pv_inverter_shortfall(self, *, has_makers_limit: bool) -> ShortfallLevels:
        """`has_makers_limit` tells whether the inverter states the largest array that it takes."""

    @abstractmethod
    def lead_acid_depth_pct(self, system: System) -> float:
        """The deepest discharge to plan for."""

    @abstractmethod
    def battery_capacity_wh(
        self, system: System, daily_wh: float, depth: float, rules: Rules
    ) -> Derivation:
        """The rated capacity that carries `daily_wh` through the days of autonomy."""

    @abstractmethod
    def delivered_share_of_storage(self, rules: Rules) -> float:
        """The share of the usable capacity that counts towards the days of autonomy."""

    @abstractmethod
    def inverter_continuous_va(self, demand_va: float, motor_va: float) -> Derivation:
        """The battery inverter's continuous rating. `motor_va` is a part of `demand_va`."""

    @abstractmethod
    def add_notes(
        self, sheet: CalculationSheet, kind: SystemKind, pv_inverter: Inverter | None
    ) -> None:
        """Reports whatever else it has to say of such a system."""
