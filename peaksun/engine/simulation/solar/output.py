"""The light on each array and the output of one module, in every hour of every year."""

from dataclasses import dataclass

import numpy as np

from peaksun.engine.design import Design
from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.series import HOURS_IN_YEAR, Floats
from peaksun.engine.schema import InputError
from peaksun.engine.sizing.array.derating import Derating
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.sun.plane_light import Shade, plane_light

from .module import Pwm, module_output_w
from .weather import weather_of


@dataclass(frozen=True)
class Solar:
    """Indexed by array, year and hour. Hour 0 is 00:00 to 01:00 on 1 January, on the site's clock."""

    plane_w_m2: Floats
    """After shade, before reflection and dirt."""
    module_w: Floats
    """At one module's terminals: after reflection, dirt, heat and tolerance, before cables and
    converters.
    """
    is_generated: bool
    source: str
    """A sentence for the quotation."""


def solar_of(design: Design, basis: DesignBasis, system_v: int) -> Solar:
    """The same for every method: JICA's and PAHO's lumped loss factors are for sizing only."""
    site = design.site
    if site is None:
        raise InputError.at("site", _("is required to simulate a design"))
    if not (design.module and design.module.is_specified):
        raise InputError.at("module.pmax_w", _("is required to simulate a design"))
    weather, derating = weather_of(site, basis.sun), Derating.of(design, basis.rules)
    sky, shade = weather.sky, Shade(site.obstacles, site.shaded_hours)

    shape = (len(design.arrays), len(sky.ghi_w_m2), HOURS_IN_YEAR)
    plane_w_m2, module_w = np.empty(shape), np.empty(shape)
    for index, (array, plane) in enumerate(zip(design.arrays, basis.sun.planes, strict=True)):
        light = plane_light(sky, plane.tilt, plane.azimuth, shade, site.plane_psh)
        pwm = Pwm(system_v, array.series) if design.battery_coupling == "dc-pwm" else None
        output_w = module_output_w(sky, light, plane.mounting, derating, pwm)
        plane_w_m2[index], module_w[index] = (
            sky.on_the_clock(light.incident_w_m2),
            sky.on_the_clock(output_w),
        )
    return Solar(plane_w_m2, module_w, weather.is_generated, weather.source)


def inverter_output_w(dc_w: Floats, rated_ac_w: float, efficiency: float) -> Floats:
    """PVWatts' curve: less efficient at part load, and clipped at the rating."""
    from pvlib import inverter  # Slow to import.

    rated_dc_w = rated_ac_w / efficiency
    # Far above its rating the fitted curve turns down, which no inverter does.
    ac_w = inverter.pvwatts(np.clip(dc_w, 0, rated_dc_w), rated_dc_w, efficiency)
    return np.asarray(np.minimum(ac_w, np.maximum(dc_w, 0)))
