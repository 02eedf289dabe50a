"""Find years without weather: tide predictions given, or filled in, in place of observations."""

import pandas as pd

from surgemax.tides.surge import residual_surge

DAY, LUNAR_DAY = 24, 25  # hours
FEWEST_DAYS = 60
# Metres. docs/validation.md sets these beside real and predicted years.
STILL_USUALLY, STILL_ALWAYS = 0.002, 0.025


def weather_by_year(hourly: pd.DataFrame) -> pd.DataFrame:
    """How far a day's surge lies from the mean of its neighbours': each year's `median` and `max`.

    Two running means take out what the fitted tide missed, and the differences the slow tides.
    Years with too few unbroken days are left out.
    """
    surge = residual_surge(hourly)["surge"]
    daily = surge.rolling(DAY).mean().rolling(LUNAR_DAY).mean()[::DAY]
    years = (daily.diff().diff().abs() / 2).groupby(hourly["time"][::DAY].dt.year)
    return years.agg(["median", "max"])[years.count() >= FEWEST_DAYS]


def still_years(hourly: pd.DataFrame) -> pd.Series:
    """For each year that can be judged, whether it is stiller than any real sea."""
    weather = weather_by_year(hourly)
    return (weather["median"] < STILL_USUALLY) & (weather["max"] < STILL_ALWAYS)
