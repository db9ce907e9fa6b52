"""R's dates and times: Date, POSIXct and POSIXlt, with or without a time zone."""

from collections.abc import Mapping
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from ..._errors import quoted
from ...data.notes import Note, assumed
from ..columns.column import SECONDS_A_DAY

_HOUR = 3600


def of_days(days: pd.Series) -> pd.Series:
    """A Date, which counts days since 1970."""
    return _moments(days * SECONDS_A_DAY)


def of_seconds(seconds: pd.Series, zone: str, name: str) -> tuple[pd.Series, tuple[Note, ...]]:
    """A POSIXct, which counts seconds since 1970 in UTC, and any note on its zone.

    With no zone, R shows it by the clock of the computer at hand, which the file does not record.
    """
    in_utc = _moments(seconds).dt.tz_localize("UTC")
    if known := _zone_named(zone):
        return in_utc.dt.tz_convert(known), ()
    times_of_day = np.unique(seconds[np.isfinite(seconds)] % SECONDS_A_DAY)
    if not times_of_day.any():
        return in_utc, ()
    lack = f"the unknown time zone {quoted(zone)}" if zone else "no time zone"
    advice = (
        f'To declare one, run such as attr(d${name}, "tzone") <- "Europe/Berlin" in R, and save '
        "the file again."
    )
    if _are_midnights(times_of_day):
        guess = (
            f"{quoted(name)}, which has {lack}, holds dates, since each of its times is midnight "
            "in one zone"
        )
        days = _moments((seconds / SECONDS_A_DAY).round() * SECONDS_A_DAY)
        return days.dt.tz_localize("UTC"), (assumed(guess, advice),)
    said = (
        f"{quoted(name)} has {lack}, and was read in UTC. Its hours, and some of its days, may "
        f"differ from those that R showed. {advice}"
    )
    return in_utc, (Note(said, alert=True),)


def _are_midnights(times_of_day: np.ndarray) -> bool:
    """Whether these times in UTC are one zone's midnight, in winter and perhaps in summer."""
    offsets = (times_of_day + 12 * _HOUR) % SECONDS_A_DAY - 12 * _HOUR
    # Midnight is at 10:00 UTC in both Hawaii and Kiribati, whose dates are a day apart.
    is_near_date_line = (times_of_day >= 10 * _HOUR) & (times_of_day <= 12 * _HOUR)
    if is_near_date_line.any() or (offsets % (_HOUR / 4)).any():
        return False
    return len(offsets) == 1 or (len(offsets) == 2 and np.ptp(offsets) == _HOUR)


def of_fields(fields: Mapping[str, pd.Series], zone: str) -> pd.Series:
    """A POSIXlt, which holds the fields of a calendar and a clock."""
    size = max(map(len, fields.values()))
    # R recycles a short field, and lets one run over, as in the 32nd of January.
    year, month, day, hour, minute, second, is_summer = (
        np.resize(fields[key].to_numpy(), size)
        for key in ("year", "mon", "mday", "hour", "min", "sec", "isdst")
    )
    months = (year - 70) * 12 + month  # Its years count from 1900.
    first_days = np.nan_to_num(months).astype("datetime64[M]").astype("datetime64[D]").astype(float)
    days = np.where(np.isnan(months), np.nan, first_days) + day - 1
    clock = _moments(pd.Series(days * SECONDS_A_DAY + hour * _HOUR + minute * 60 + second))
    if known := _zone_named(zone):
        clock = clock.dt.tz_localize(known, ambiguous=is_summer > 0, nonexistent="shift_forward")
    return clock


def _moments(seconds: pd.Series) -> pd.Series:
    return (seconds.where(np.isfinite(seconds)) * 1e3).round().astype("datetime64[ms]")


def _zone_named(name: str) -> str | None:
    """The name, if it is that of a time zone."""
    try:
        return name if name == "UTC" else ZoneInfo(name).key
    except KeyError, ValueError, OSError:
        return None
