"""From values by day or by month, over any number of years, to the twelve long-term means."""

import numpy as np

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import Months
from peaksun.engine.quantities.series import Floats
from peaksun.engine.schema import InputError

from .climate import name_months
from .hours import Wholes, means_by

_FEW_YEARS = 3


def irradiation_means(
    month_index: Wholes, psh: Floats, *, least_count: int = 1, missing_mark: str = ""
) -> Months:
    """Raises InputError unless each month has `least_count` values."""
    psh = np.where(psh >= 0, psh, np.nan)
    counts = np.bincount(month_index[np.isfinite(psh)], minlength=12)
    if short := np.flatnonzero(counts < least_count).tolist():
        if missing_mark and np.isnan(psh[np.isin(month_index, short)]).any():
            reason = _(
                "lacks irradiation for {months}, where it has only the fill value {mark}; bring a "
                "complete year"
            )
        else:
            reason = _("lacks irradiation for {months}; bring a complete year")
        raise InputError.at("", reason.format(months=name_months(short), mark=missing_mark))
    return tuple(map(float, means_by(month_index, psh, 12)))


def temperature_means(month_index: Wholes, temp_c: Floats) -> Months | None:
    means_c = means_by(month_index, possible_c(temp_c), 12)
    return tuple(map(float, means_c)) if np.isfinite(means_c).all() else None


def possible_c(temp_c: Floats) -> Floats:
    return np.where(np.abs(temp_c) <= 70, temp_c, np.nan)


def short_record_notes(year: Wholes, psh: Floats) -> list[str]:
    if len(np.unique(year[psh >= 0])) >= _FEW_YEARS:
        return []
    return [
        _(
            "The file covers under three years, and one year's months can be far from the usual. "
            "Ten are safer."
        )
    ]


def gap_notes(psh: Floats) -> list[str]:
    missing = int((~(psh >= 0)).sum())
    return (
        [_("Missing values, left out of the means: {count}.").format(count=missing)]
        if missing
        else []
    )


def whole_day_note() -> str:
    return _("The temperatures are means over day and night. Daytime is a few degrees warmer.")
