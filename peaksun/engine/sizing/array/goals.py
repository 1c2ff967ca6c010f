"""The size wanted, as demands on the array and as ceilings over it."""

from peaksun.engine.design import Design
from peaksun.engine.design.metered import annual_use_kwh
from peaksun.engine.guidelines.sources import GRID, JICA, STORAGE
from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import DAYS_IN_YEAR, annual_mean, annual_total
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.working import fill

from .demands import Demand, across_arrays
from .harvest import Harvest
from .paths import EnergyPaths
from .production import annual_kwh_per_module


def goal_demands(
    design: Design, basis: DesignBasis, harvest: Harvest, paths: EnergyPaths
) -> list[Demand]:
    goal, demands = design.goal, []
    source = f"{STORAGE}, §14" if design.has_battery else f"{GRID}, Introduction"
    for kwp, name in (
        (goal.array_kwp, _("Wp wanted")),
        (goal.affordable_kwp, _("Wp that the budget buys")),
    ):
        if kwp and (pmax_w := harvest.derating.module.pmax_w):
            values = fill("{} ÷ {}", kwp * 1000, pmax_w)
            demands.append(
                Demand(
                    kwp * 1000,
                    (pmax_w,) * len(design.arrays),
                    _("{size} ÷ module power").format(size=name),
                    values,
                    source,
                )
            )
    if (goal.annual_kwh or goal.bill_share_pct) and (
        per_module := annual_kwh_per_module(basis, harvest, paths)
    ):
        use_kwh, share = (
            goal.annual_kwh
            or annual_use_kwh(design.usage)
            or annual_total(basis.loads.total_wh) / 1000,
            (goal.bill_share_pct or 100) / 100,
        )
        lost_kwh = (
            _battery_loss_kwh(design, basis, paths, use_kwh * share) if design.has_battery else 0.0
        )
        formula = (
            _("(kWh a year × share wanted + battery losses) ÷ one module's yield")
            if design.has_battery
            else _("(kWh a year × share wanted) ÷ one module's yield")
        )
        lost = fill(" + {}", lost_kwh) * design.has_battery
        values = fill("({} × {}{}) ÷ {}", use_kwh, share, lost, across_arrays(design, per_module))
        demands.append(Demand(use_kwh * share + lost_kwh, per_module, formula, values, source))
    return demands


def _battery_loss_kwh(
    design: Design, basis: DesignBasis, paths: EnergyPaths, wanted_kwh: float
) -> float:
    """What must be generated on top of the energy wanted, by the same paths as the yield takes."""
    wanted_wh, load_wh = wanted_kwh * 1000 / DAYS_IN_YEAR, annual_mean(basis.loads.total_wh)
    lost_wh = 0.0
    if load_wh:
        required_wh = annual_mean(paths.monthly_required_wh(basis.loads))
        lost_wh = (required_wh * paths.direct_efficiency - load_wh) * min(1, wanted_wh / load_wh)
    if design.stores_surplus:
        surplus_wh = max(0.0, wanted_wh - load_wh - basis.rules.daytime_load_wh)
        lost_wh += surplus_wh * (paths.direct_efficiency / paths.stored_efficiency - 1)
    return lost_wh * DAYS_IN_YEAR / 1000


def goal_ceilings(design: Design, basis: DesignBasis) -> list[Demand]:
    goal, module, ceilings = design.goal, design.module, []
    if not (module and module.pmax_w):
        return []
    if goal.area_m2 and module.length_m and module.width_m:
        module_m2 = module.length_m * module.width_m
        formula = _("area × module efficiency ÷ module power, which is area ÷ a module's area")
        values = fill(
            _("{area_m2} × {efficiency_pct}% gives {kwp} kWp; {area_m2} ÷ {module_m2}"),
            area_m2=goal.area_m2,
            efficiency_pct=module.pmax_w / module_m2 / 10,
            kwp=goal.area_m2 * module.pmax_w / module_m2 / 1000,
            module_m2=module_m2,
        )
        ceilings.append(
            Demand(
                goal.area_m2, (module_m2,) * len(design.arrays), formula, values, f"{JICA}, §3.2"
            )
        )
    if goal.no_export:
        rules = basis.rules
        stored_wh = (
            min(basis.loads.battery_wh) / rules.battery_wh if design.battery_carries_loads else 0
        )
        per_module = tuple(
            module.pmax_w * max(plane.psh) * rules.pv_system for plane in basis.sun.planes
        )
        formula = _(
            "(daytime load + the battery's daily charge) ÷ (module power × best month's sun × PV "
            "system efficiency)"
        )
        values = fill(
            "({} + {}) ÷ {}", rules.daytime_load_wh, stored_wh, across_arrays(design, per_module)
        )
        ceilings.append(
            Demand(
                rules.daytime_load_wh + stored_wh, per_module, formula, values, f"{STORAGE}, §14"
            )
        )
    if goal.is_ceiling and (limit_kw := design.supply.size_limit_kw):
        # Otherwise a large roof would be filled with an array that no allowed inverter can take.
        formula, values = (
            _("the utility's size limit ÷ module power"),
            fill("{} ÷ {}", limit_kw * 1000, module.pmax_w),
        )
        per_module = (module.pmax_w,) * len(design.arrays)
        ceilings.append(
            Demand(limit_kw * 1000, per_module, formula, values, _("The utility's rule"))
        )
    return ceilings
