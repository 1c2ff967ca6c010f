"""The IEC profile, after IEC 62548."""

from peaksun.engine.equipment.supply import DEFAULT_SUPPLY_V

from .code import InstallationCode

IEC = InstallationCode(name="iec", usual_supply_v=DEFAULT_SUPPLY_V, dwelling_limit=None)
