"""Ten years of hourly sunlight and temperature, made from twelve monthly means.

Days follow Graham, Hollands and Unny (1988): a Gaussian series that remembers yesterday is mapped
onto the month's distribution of the clearness index, the share of the light above the air that
reaches the ground. Hours follow the TAG model of Aguiar and Collares-Pereira (1992).
"""

from functools import lru_cache

import numpy as np

from peaksun.engine.quantities.months import DAYS_IN_MONTH, DAYS_IN_YEAR, Months
from peaksun.engine.quantities.series import HOURS_IN_YEAR, Floats
from peaksun.engine.quantities.year import MONTH_OF_DAY

from .sun_track import SunTrack

YEARS = 10
SEED = 0
"""One for all sites, so that a small edit to a mean changes the answer a little and does not deal
new weather.
"""

_NEXT_DAY_CORRELATION = 0.29
# Without a slow part, every year would be nearly the mean year.
_SLOW_VARIANCE, _SLOW_MEMORY_DAYS = 0.06, 90
_NEXT_HOUR_CORRELATION = 0.38
_DULLEST_CLEARNESS = 0.05
_TROPICAL_TO_TEMPERATE_DEG = (23.5, 35)
_HALF_DAILY_SWING_C, _WARMEST_SOLAR_H = 3.0, 2.0


def generated_ghi_w_m2(track: SunTrack, horizontal_psh: Months, seed: int = SEED) -> Floats:
    """A row a year, over the track's hours, which all have sun.

    Together the years keep each month's mean.
    """
    above_air_w_m2 = track.above_air_w_m2 * track.cos_zenith * track.sunlit_h
    above_air_wh_m2 = _daily_sums(track, above_air_w_m2[None])[0]
    day_ranks, hour_noise = _chance(seed)

    clearness = np.empty((YEARS, DAYS_IN_YEAR))
    for month, psh in enumerate(horizontal_psh):
        days = month == MONTH_OF_DAY
        mean = 1000 * psh / above_air_wh_m2[days].mean()
        drawn = _clearness_at(day_ranks[:, days], mean, track.latitude)
        clearness[:, days] = drawn * 1000 * psh / (drawn * above_air_wh_m2[days]).mean()

    ghi_w_m2 = above_air_w_m2 * _hourly_clearness(track, clearness, hour_noise[:, track.hours])
    day_wh_m2 = clearness * above_air_wh_m2
    ghi_w_m2 *= _daily_share(track, day_wh_m2, ghi_w_m2)

    # What a clear sky cannot give in one hour moves to the day's other hours.
    clear_w_m2 = above_air_w_m2 * np.maximum(
        0.88 * np.cos(np.pi * track.solar_h / 30), clearness[:, track.days]
    )
    ghi_w_m2 = np.minimum(ghi_w_m2, clear_w_m2)
    room_w_m2, lacking_wh_m2 = (
        clear_w_m2 - ghi_w_m2,
        np.maximum(day_wh_m2 - _daily_sums(track, ghi_w_m2), 0),
    )
    return np.asarray(ghi_w_m2 + room_w_m2 * _daily_share(track, lacking_wh_m2, room_w_m2))


def generated_air_temp_c(track: SunTrack, ghi_w_m2: Floats, day_temp_c: Months) -> Floats:
    """Warmest in the early afternoon, the more so on a sunny day."""
    daily_wh_m2 = _daily_sums(track, ghi_w_m2)
    usual_wh_m2 = np.bincount(MONTH_OF_DAY, daily_wh_m2.mean(axis=0)) / DAYS_IN_MONTH
    sunniness = np.clip(daily_wh_m2 / np.maximum(usual_wh_m2, 1)[MONTH_OF_DAY], 0, 2)
    swing_c = _HALF_DAILY_SWING_C * np.cos((track.solar_h - _WARMEST_SOLAR_H) * np.pi / 12)
    return with_day_temps(track, swing_c * sunniness[:, track.days], day_temp_c)


def with_day_temps(track: SunTrack, air_temp_c: Floats, day_temp_c: Months) -> Floats:
    """Shifted, so that each month's daylight hours have this mean."""
    months = track.months
    mean_c = np.bincount(months, air_temp_c.mean(axis=0), 12) / np.maximum(
        np.bincount(months, minlength=12), 1
    )
    return np.asarray(air_temp_c + (np.array(day_temp_c) - mean_c)[months])


def _daily_sums(track: SunTrack, hourly: Floats) -> Floats:
    days = track.days
    return np.array([np.bincount(days, year, DAYS_IN_YEAR) for year in hourly])


def _daily_share(track: SunTrack, daily: Floats, hourly: Floats) -> Floats:
    """For each hour, the factor that makes its day add up to `daily`."""
    return (daily / np.maximum(_daily_sums(track, hourly), 1e-9))[:, track.days]


@lru_cache(maxsize=1)
def _chance(seed: int) -> tuple[Floats, Floats]:
    """Each day's rank from 0 to 1 among that month's days in all years, and a Gaussian value for
    each hour.
    """
    random = np.random.RandomState(
        seed
    )  # numpy freezes this stream for good, and does not freeze Generator's.
    slow_correlation = 1 - 1 / _SLOW_MEMORY_DAYS
    fast_correlation = (_NEXT_DAY_CORRELATION - _SLOW_VARIANCE * slow_correlation) / (
        1 - _SLOW_VARIANCE
    )
    fast = _remembering(random.standard_normal(YEARS * DAYS_IN_YEAR), fast_correlation)
    slow = _remembering(random.standard_normal(YEARS * DAYS_IN_YEAR), slow_correlation)
    days = (np.sqrt(1 - _SLOW_VARIANCE) * fast + np.sqrt(_SLOW_VARIANCE) * slow).reshape(
        YEARS, DAYS_IN_YEAR
    )

    # By rank, so that every month gets its full share of dull days whatever the draw.
    ranks = np.empty_like(days)
    for month in range(12):
        drawn = days[:, month == MONTH_OF_DAY]
        ranks[:, month == MONTH_OF_DAY] = (
            drawn.ravel().argsort().argsort().reshape(YEARS, -1) + 0.5
        ) / drawn.size
    hours = _remembering(random.standard_normal((24, YEARS * DAYS_IN_YEAR)), _NEXT_HOUR_CORRELATION)
    return ranks, hours.T.reshape(YEARS, HOURS_IN_YEAR)


def _remembering(noise: Floats, correlation: float) -> Floats:
    """A first-order autoregression down the first axis, which keeps the noise's variance."""
    series, fresh = noise.copy(), (1 - correlation**2) ** 0.5
    for step in range(1, len(series)):
        series[step] = correlation * series[step - 1] + fresh * series[step]
    return series


def _clearness_at(ranks: Floats, mean: float, latitude: float) -> Floats:
    """Tropical days differ less (Saunier, Reddy and Kumar, 1987) than temperate ones (Bendt and
    others, 1981).
    """
    place = (np.arange(200) + 0.5) / 200
    mean = min(max(mean, 0.1), 0.8)
    tropical = _quantiles(ranks, place * (1 - place), mean, 0.362 + 0.597 * mean)
    temperate_share = float(np.interp(abs(latitude), _TROPICAL_TO_TEMPERATE_DEG, (0, 1)))
    if not temperate_share:
        return tropical
    fitted = max(mean, 0.3)
    temperate = _quantiles(
        ranks, np.ones_like(place), mean, 0.6313 + 0.267 * fitted - 11.9 * (fitted - 0.75) ** 8
    )
    return tropical + temperate_share * (temperate - tropical)


def _quantiles(ranks: Floats, shape: Floats, mean: float, clearest: float) -> Floats:
    """Of the density shape × exp(skew × clearness), with the skew that gives this mean."""
    edges = np.linspace(_DULLEST_CLEARNESS, clearest, len(shape) + 1)
    clearness, skew = (edges[:-1] + edges[1:]) / 2, 0.0
    for _ in range(12):  # Newton's method: the mean's slope against the skew is the variance.
        density = shape * np.exp(skew * (clearness - mean))
        density /= density.sum()
        found = density @ clearness
        skew += float((mean - found) / (density @ (clearness - found) ** 2))
    return np.asarray(np.interp(ranks, np.append(0, density.cumsum()), edges))


def _hourly_clearness(track: SunTrack, clearness: Floats, noise: Floats) -> Floats:
    day, days, height = (
        np.clip(clearness, _DULLEST_CLEARNESS, 0.8),
        track.days,
        np.maximum(track.cos_zenith, 0.01),
    )
    floor = (-0.19 + 1.12 * day + 0.24 * np.exp(-8 * day))[:, days]
    gain = (0.32 - 1.6 * (day - 0.5) ** 2)[:, days]
    extinction = (0.19 + 2.27 * day**2 - 2.51 * day**3)[:, days]
    noon_spread = (0.14 * np.exp(-20 * (day - 0.35) ** 2))[:, days]
    widening = (3 * (day - 0.45) ** 2 + 16 * day**5)[:, days]
    usual = floor + gain * np.exp(-extinction / height)
    return np.asarray(
        np.maximum(usual + noon_spread * np.exp(widening * (1 - height)) * noise, 0.2 * usual)
    )
