"""The size wanted, as demands on the array and as ceilings over it."""

from peaksun.irradiation.months import DAYS_IN_YEAR, annual_mean, annual_total

from ..document import Design
from .basis import Basis
from .demands import Demand, across_arrays
from .harvest import Harvest
from .paths import Paths
from .production import annual_kwh_per_module
from .sources import GRID, JICA, STORAGE
from .working import fill


def goal_demands(design: Design, basis: Basis, harvest: Harvest, paths: Paths) -> list[Demand]:
    goal, demands = design.goal, []
    source = f"{STORAGE}, §14" if design.has_battery else f"{GRID}, Introduction"
    for kwp, name in ((goal.array_kwp, "Wp wanted"), (goal.affordable_kwp, "Wp that the budget buys")):
        if kwp and (pmax_w := harvest.derating.module.pmax_w):
            values = fill("{} ÷ {}", kwp * 1000, pmax_w)
            demands.append(Demand(kwp * 1000, (pmax_w,) * len(design.arrays), f"{name} ÷ module power", values, source))
    if (goal.annual_kwh or goal.bill_share_pct) and (per_module := annual_kwh_per_module(basis, harvest, paths)):
        use_kwh, share = (
            goal.annual_kwh or annual_total(basis.loads.total_wh) / 1000,
            (goal.bill_share_pct or 100) / 100,
        )
        lost_kwh = 0.0
        if design.has_battery:  # What the battery loses has to be generated too.
            required_wh = annual_mean(paths.monthly_required_wh(basis.loads))
            lost_kwh = (required_wh * paths.direct_efficiency - annual_mean(basis.loads.total_wh)) * DAYS_IN_YEAR / 1000
        formula = f"(kWh a year × share wanted{' + battery losses' * design.has_battery}) ÷ one module's yield"
        lost = fill(" + {}", lost_kwh) * design.has_battery
        values = fill("({} × {}{}) ÷ {}", use_kwh, share, lost, across_arrays(design, per_module))
        demands.append(Demand(use_kwh * share + lost_kwh, per_module, formula, values, source))
    return demands


def goal_ceilings(design: Design, basis: Basis) -> list[Demand]:
    goal, module, ceilings = design.goal, design.module, []
    if not (module and module.pmax_w):
        return []
    if goal.area_m2 and module.length_m and module.width_m:
        module_m2 = module.length_m * module.width_m
        formula = "area × module efficiency ÷ module power, which is area ÷ a module's area"
        values = fill(
            "{} × {}% gives {} kWp; {} ÷ {}",
            goal.area_m2,
            module.pmax_w / module_m2 / 10,
            goal.area_m2 * module.pmax_w / module_m2 / 1000,
            goal.area_m2,
            module_m2,
        )
        ceilings.append(Demand(goal.area_m2, (module_m2,) * len(design.arrays), formula, values, f"{JICA}, §3.2"))
    if goal.no_export:
        rules = basis.rules
        stored_wh = min(basis.loads.total_wh) if design.battery_carries_loads else 0
        per_module = tuple(module.pmax_w * max(plane.psh) * rules.pv_system for plane in basis.sun.planes)
        formula = "(daytime load + the battery's daily load) ÷ (module power × best month's sun × PV system efficiency)"
        values = fill("({} + {}) ÷ {}", rules.daytime_load_wh, stored_wh, across_arrays(design, per_module))
        ceilings.append(Demand(rules.daytime_load_wh + stored_wh, per_module, formula, values, f"{STORAGE}, §14"))
    return ceilings
