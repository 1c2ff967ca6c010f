"""Ten years of hourly sunlight and temperature, made from twelve monthly means.

Days follow Graham, Hollands and Unny (1988): a Gaussian series, in which each day is correlated
with the one before, ranks the days from dull to clear. `clearness.py` turns a rank into the day's
clearness index, and spreads the day over its hours.

An hourly array here has a row for each year, and a column for each hour of the sun's track.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from peaksun.engine.quantities.months import DAYS_IN_MONTH, DAYS_IN_YEAR, Months
from peaksun.engine.quantities.series import HOURS_IN_YEAR, Floats
from peaksun.engine.quantities.year import MONTH_OF_DAY

from .clearness import daily_clearness, hourly_clearness
from .sun_track import SunTrack

YEARS = 10
SEED = 0
"""One seed serves all sites, so that a small edit to a mean changes the weather only a little."""

_NEXT_DAY_CORRELATION = 0.29
_NEXT_HOUR_CORRELATION = 0.38
# Peaksun's own addition: a part of the days' variance changes slowly, so that years differ.
_SLOW_SHARE_OF_VARIANCE = 0.06
_SLOW_MEMORY_DAYS = 90

_HALF_DAILY_SWING_C = 3.0
_WARMEST_AFTER_NOON_H = 2.0
_MOST_SWING_FACTOR = 2


class _RandomDraws(NamedTuple):
    day_ranks: Floats
    """For each year and day, its rank from 0 to 1 among that month's days in all the years."""
    hour_noise: Floats
    """For each year and hour, a standard Gaussian value."""


def generated_ghi_w_m2(track: SunTrack, horizontal_psh: Months, seed: int = SEED) -> Floats:
    """Return the global horizontal irradiance in each hour of a track that leaves out the night.

        GHI = the hour's clearness index × irradiance above the atmosphere, on the horizontal

    The hours are scaled to add up to their day, and the years together keep each month's mean.
    """
    above_air_w_m2 = track.above_air_w_m2 * track.cos_zenith * track.sunlit_h
    above_air_wh_m2 = _daily_sums(track, above_air_w_m2[None])[0]
    draws = _random_draws(seed)

    day_clearness = _days_with_means(
        draws.day_ranks, horizontal_psh, above_air_wh_m2, track.latitude
    )
    day_wh_m2 = day_clearness * above_air_wh_m2

    noise = draws.hour_noise[:, track.hours]
    ghi_w_m2 = above_air_w_m2 * hourly_clearness(day_clearness, track.days, track.cos_zenith, noise)
    ghi_w_m2 *= _factors_to_total(track, day_wh_m2, ghi_w_m2)

    clear_sky_w_m2 = above_air_w_m2 * _clear_sky_clearness(track, day_clearness)
    return _held_below_clear_sky(track, ghi_w_m2, clear_sky_w_m2, day_wh_m2)


def generated_air_temp_c(track: SunTrack, ghi_w_m2: Floats, day_temp_c: Months) -> Floats:
    """Return the air temperature in each hour, by Peaksun's own model.

        T = the month's level + 3 °C × s × cos(15° × (hours after solar noon − 2))

    s is the day's irradiation ÷ the month's mean, at most 2, so a sunny day swings the more. The
    level is such that the month's daylight hours average `day_temp_c`.
    """
    daily_wh_m2 = _daily_sums(track, ghi_w_m2)
    month_mean_wh_m2 = np.bincount(MONTH_OF_DAY, daily_wh_m2.mean(axis=0)) / DAYS_IN_MONTH
    usual_wh_m2 = np.maximum(month_mean_wh_m2, 1)[MONTH_OF_DAY]
    swing_factor = np.clip(daily_wh_m2 / usual_wh_m2, 0, _MOST_SWING_FACTOR)
    swing_c = _HALF_DAILY_SWING_C * np.cos((track.solar_h - _WARMEST_AFTER_NOON_H) * np.pi / 12)
    return with_day_temps(track, swing_c * swing_factor[:, track.days], day_temp_c)


def with_day_temps(track: SunTrack, air_temp_c: Floats, day_temp_c: Months) -> Floats:
    """Return the temperatures, shifted so that each month's daylight hours average `day_temp_c`."""
    months = track.months
    sum_c = np.bincount(months, air_temp_c.mean(axis=0), minlength=12)
    hours_in_month = np.maximum(np.bincount(months, minlength=12), 1)
    shift_c = np.array(day_temp_c) - sum_c / hours_in_month
    return np.asarray(air_temp_c + shift_c[months])


def _days_with_means(
    ranks: Floats, horizontal_psh: Months, above_air_wh_m2: Floats, latitude: float
) -> Floats:
    """Return each day's clearness index, scaled so that every month has exactly its mean."""
    clearness = np.empty((YEARS, DAYS_IN_YEAR))
    for month, psh in enumerate(horizontal_psh):
        days = month == MONTH_OF_DAY
        mean_clearness = 1000 * psh / above_air_wh_m2[days].mean()
        drawn = daily_clearness(ranks[:, days], mean_clearness, latitude)
        drawn_mean_wh_m2 = (drawn * above_air_wh_m2[days]).mean()
        clearness[:, days] = drawn * 1000 * psh / drawn_mean_wh_m2
    return clearness


def _clear_sky_clearness(track: SunTrack, day_clearness: Floats) -> Floats:
    """Return the highest clearness index that an hour may have: 0.88 cos(π t / 30).

    t is the hours from solar noon. It is never below the day's own index, which must be reachable.
    """
    return np.maximum(0.88 * np.cos(np.pi * track.solar_h / 30), day_clearness[:, track.days])


def _held_below_clear_sky(
    track: SunTrack, ghi_w_m2: Floats, clear_sky_w_m2: Floats, day_wh_m2: Floats
) -> Floats:
    """Move what a clear sky cannot give in one hour to the day's other hours."""
    capped_w_m2 = np.minimum(ghi_w_m2, clear_sky_w_m2)
    headroom_w_m2 = clear_sky_w_m2 - capped_w_m2
    lacking_wh_m2 = np.maximum(day_wh_m2 - _daily_sums(track, capped_w_m2), 0)
    added_w_m2 = headroom_w_m2 * _factors_to_total(track, lacking_wh_m2, headroom_w_m2)
    return np.asarray(capped_w_m2 + added_w_m2)


def _daily_sums(track: SunTrack, hourly: Floats) -> Floats:
    days = track.days
    return np.array([np.bincount(days, year, minlength=DAYS_IN_YEAR) for year in hourly])


def _factors_to_total(track: SunTrack, daily_total: Floats, hourly: Floats) -> Floats:
    """Return, for each hour, the factor that makes its day add up to `daily_total`."""
    factors = daily_total / np.maximum(_daily_sums(track, hourly), 1e-9)
    return factors[:, track.days]


@lru_cache(maxsize=1)
def _random_draws(seed: int) -> _RandomDraws:
    # numpy promises never to change this stream. It makes no such promise for Generator.
    random = np.random.RandomState(seed)
    day_ranks = _ranks_within_months(_gaussian_days(random))
    noise_by_hour_of_day = random.standard_normal((24, YEARS * DAYS_IN_YEAR))
    hour_noise = _autoregressive(noise_by_hour_of_day, _NEXT_HOUR_CORRELATION)
    return _RandomDraws(day_ranks, hour_noise.T.reshape(YEARS, HOURS_IN_YEAR))


def _gaussian_days(random: np.random.RandomState) -> Floats:
    """Return a standard Gaussian value for each year and day: √(1 − w) × fast + √w × slow.

    w is the slow share of the variance. The fast series has the correlation that gives the sum
    its next-day correlation ρ = (1 − w) × ρ_fast + w × ρ_slow.
    """
    slow_share = _SLOW_SHARE_OF_VARIANCE
    fast_share = 1 - slow_share
    slow_correlation = 1 - 1 / _SLOW_MEMORY_DAYS
    fast_correlation = (_NEXT_DAY_CORRELATION - slow_share * slow_correlation) / fast_share
    fast = _autoregressive(random.standard_normal(YEARS * DAYS_IN_YEAR), fast_correlation)
    slow = _autoregressive(random.standard_normal(YEARS * DAYS_IN_YEAR), slow_correlation)
    days: Floats = np.sqrt(fast_share) * fast + np.sqrt(slow_share) * slow
    return days.reshape(YEARS, DAYS_IN_YEAR)


def _ranks_within_months(days: Floats) -> Floats:
    """Ranks give every month its full share of dull days, whatever was drawn."""
    ranks = np.empty_like(days)
    for month in range(12):
        in_month = month == MONTH_OF_DAY
        drawn = days[:, in_month]
        place_in_order = drawn.ravel().argsort().argsort().reshape(YEARS, -1)
        ranks[:, in_month] = (place_in_order + 0.5) / drawn.size
    return ranks


def _autoregressive(noise: Floats, correlation: float) -> Floats:
    """x[i] = ρ x[i − 1] + √(1 − ρ²) noise[i], down the first axis. It keeps the variance."""
    series = noise.copy()
    noise_weight = (1 - correlation**2) ** 0.5
    for step in range(1, len(series)):
        series[step] = correlation * series[step - 1] + noise_weight * series[step]
    return series
