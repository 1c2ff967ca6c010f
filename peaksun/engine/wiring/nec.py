"""The NEC profile, after article 690 of the National Electrical Code."""

from peaksun.engine.language import gettext_noop

from .code import InstallationCode, VoltageLimit

DWELLING_LIMIT_V = 600

NEC = InstallationCode(
    name="nec",
    usual_supply_v=120,
    dwelling_limit=VoltageLimit(
        DWELLING_LIMIT_V,
        gettext_noop("NEC 690's limit on a dwelling ÷ cold Voc"),
        gettext_noop(
            "On the coldest morning a string reaches {value} V; NEC 690 allows {limit} V on a "
            "dwelling."
        ),
    ),
)
