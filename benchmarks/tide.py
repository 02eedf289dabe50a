"""The tide fit beside `utide.solve` on the Providence record, and how it grows."""

from harness import PROVIDENCE_LATITUDE, fastest, isolated, providence, utide_seconds

from surgemax.records.synthetic.gauge import complete_record
from surgemax.tides.decompose import decompose


def providence_seconds() -> float:
    series = providence()
    return fastest(lambda: decompose(series, PROVIDENCE_LATITUDE))


def synthetic_seconds(years: int) -> float:
    series = complete_record(1, (2021 - years, 2020))[["time", "level"]]
    return fastest(lambda: decompose(series))


def main() -> None:
    peer, peer_mb = isolated(utide_seconds)
    ours, mb = isolated(providence_seconds)
    print(f"utide.solve: {peer:.1f} s, {peer_mb:.0f} MB")
    print(
        f"mean level, fit and prediction: {ours:.2f} s, {mb:.0f} MB, {peer / ours:.0f} times as "
        "fast"
    )
    (short, short_mb), (long, long_mb) = (isolated(synthetic_seconds, years) for years in (20, 200))
    print(
        f"20 and 200 synthetic years: {short:.2f} and {long:.2f} s ({long / short:.1f} times), "
        f"{short_mb:.0f} and {long_mb:.0f} MB"
    )


if __name__ == "__main__":
    main()
