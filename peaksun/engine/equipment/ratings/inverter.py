"""An inverter's data sheet."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from peaksun.engine.language import gettext as _
from peaksun.engine.schema import Whole

from .base import AcEquipment
from .ranges import Amps, BankVolts, EfficiencyPct, UnitCount, Volts, Watts

InverterKind = Literal["pv", "battery", "hybrid", "stand-alone", "inverter-charger"]


class Inverter(AcEquipment):
    """An inverter with a PV side, a battery side, or as a hybrid both."""

    kind: InverterKind | None = None
    ac_w: Watts | None = None
    efficiency_pct: EfficiencyPct | None = None

    # The PV side.
    max_dc_v: Volts | None = None
    mppt_min_v: Volts | None = None
    mppt_max_v: Volts | None = None
    max_input_a: Amps | None = None
    """Of each tracker (MPPT input)."""
    mppt_inputs: Annotated[Whole, Field(ge=1, le=50)] | None = None
    max_array_w: Watts | None = None

    # The battery side.
    battery_v: BankVolts | None = None
    continuous_va: Watts | None = None
    surge_va: Watts | None = None
    max_parallel: UnitCount | None = None
    """The most units that can work together."""
    charger_a: Amps | None = None
    """The most that its charger puts into the battery."""

    count: UnitCount | None = None

    design_choices = ("count",)

    @property
    def is_specified(self) -> bool:
        """Whether its power is given, in watts or in volt-amperes."""
        return self.rated_va is not None

    @property
    def rated_va(self) -> float | None:
        """Its continuous volt-amperes, or its watts where those alone are given."""
        return self.continuous_va or self.ac_w

    @property
    def rated_w(self) -> float | None:
        """Its watts, or its continuous volt-amperes where those alone are given."""
        return self.ac_w or self.continuous_va

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        for highest in ("mppt_max_v", "max_dc_v"):
            self._require_below("mppt_min_v", highest, _("must be below the highest voltage"))
        self._require_at_most(
            "mppt_max_v", "max_dc_v", _("cannot be above the maximum d.c. voltage")
        )
        self._require_at_most("ac_w", "continuous_va", _("watts cannot be above volt-amperes"))
        for continuous in ("continuous_va", "ac_w"):
            self._require_at_most(
                continuous, "surge_va", _("the continuous rating cannot be above the surge rating")
            )
        return self
