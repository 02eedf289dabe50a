"""The weather in real years, beside that in UTide's predictions for every fourth gauge.

Usage: python benchmarks/weather.py
"""

import numpy as np
import pandas as pd
import utide
from harness import reference_folder

import surgemax
from surgemax.quality.weather import still_years, weather_by_year

PREDICTED = pd.date_range("2009", "2020-12-31 23:00", freq="h")
ROUNDINGS = (0.001, 0.01, 0.03048)  # m


def measured(series: pd.Series, latitude: float) -> pd.DataFrame:
    hourly = surgemax.analyse(series, latitude=latitude).steps.screened.hourly
    return (1000 * weather_by_year(hourly)).assign(still=still_years(hourly))


def predictions(series: pd.Series, latitude: float) -> np.ndarray:
    """From the fullest year, with UTide's own choice of constituents."""
    year = series[str(series.groupby(series.index.year).count().idxmax())]
    times = year.index.tz_localize(None)
    fit = utide.solve(
        times, year.to_numpy(), lat=latitude, trend=False, conf_int="none", verbose=False
    )
    return utide.reconstruct(PREDICTED, fit, min_SNR=0, verbose=False).h


def main() -> None:
    found: dict[str, list[pd.DataFrame]] = {"Real": [], "Predicted": []}
    for number, path in enumerate(sorted(reference_folder().glob("world/h*.nc"))):
        series = surgemax.read(path)
        latitude = series.attrs["latitude"]
        found["Real"].append(measured(series, latitude))
        if number % 4 == 0:
            tide = pd.Series(predictions(series, latitude), PREDICTED)
            found["Predicted"] += [measured((tide / r).round() * r, latitude) for r in ROUNDINGS]
    for kind, tables in found.items():
        years = pd.concat(tables)
        print(
            f"{kind}: {years['still'].sum()} of {len(years)} years have no weather; the median "
            f"is from {years['median'].min():.1f} to {years['median'].max():.1f} mm"
        )


if __name__ == "__main__":
    main()
