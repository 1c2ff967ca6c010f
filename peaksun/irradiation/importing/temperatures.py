"""A site's temperatures from readings that hold spikes."""

import numpy as np

from peaksun.engine.quantities.series import Floats

COLD_MARGIN_C = 5
"""A typical year holds no record low, so the estimate lies this far below its coldest mornings."""

_JUMP_C = 10
_FAR_FROM_USUAL_C = 15
_NEIGHBOURS = 3
_DAYLIGHT_SHARE_OF_RANGE = 0.225  # The mean from 06:00 to 18:00 of a sine wave that peaks at 15:00.


def spikes(hourly_c: Floats) -> np.ndarray:
    """Which of these consecutive readings jump from their neighbours, or lie far outside the rest."""
    padded = np.pad(hourly_c, _NEIGHBOURS, mode="reflect")
    around = np.median(
        np.lib.stride_tricks.sliding_window_view(padded, 2 * _NEIGHBOURS + 1), axis=1
    )
    from_usual = np.abs(hourly_c - np.median(hourly_c))
    # A sensor can stick for hours, which the neighbours do not show.
    limit_c = max(_FAR_FROM_USUAL_C, 3 * float(np.quantile(from_usual, 0.9)))
    is_spike: np.ndarray = (np.abs(hourly_c - around) > _JUMP_C) | (from_usual > limit_c)
    return is_spike


def coldest_from_daily_lows(lows_c: Floats) -> float:
    """A margin below the 2nd percentile, but never above a low that two days reached."""
    second_lowest = np.sort(lows_c)[:2].max()
    return _within_limits(min(np.quantile(lows_c, 0.02) - COLD_MARGIN_C, np.floor(second_lowest)))


def coldest_from_monthly_lows(lows_c: Floats) -> float:
    """A margin below the lowest, unless that one stands alone."""
    lowest, *others = np.sort(lows_c)
    is_spike = others and others[0] - lowest > _JUMP_C
    return _within_limits((others[0] if is_spike else lowest) - COLD_MARGIN_C)


def daylight_mean_c(mean_c: Floats, daily_range_c: Floats) -> Floats:
    return mean_c + _DAYLIGHT_SHARE_OF_RANGE * daily_range_c


def _within_limits(min_temp_c: float) -> float:
    return float(np.clip(round(min_temp_c), -60, 35))
