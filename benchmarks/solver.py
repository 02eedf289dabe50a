"""Batched GEV fits beside `scipy.stats.genextreme.fit`, on one core."""

from harness import fastest, gev_samples, isolated, scipy_seconds_per_fit

from surgemax import fit_gev


def seconds_per_fit(count: int) -> float:
    samples = gev_samples(count)
    assert fit_gev(samples).converged.all()
    return fastest(lambda: fit_gev(samples)) / count


def main() -> None:
    peer, _ = isolated(scipy_seconds_per_fit)
    print(f"scipy.stats.genextreme.fit: {1e3 * peer:.1f} ms a fit of 83 maxima")
    for count in (1, 200, 2000, 20_000):
        ours, _ = isolated(seconds_per_fit, count)
        print(
            f"fit_gev, {count:>6} at once: {1e6 * ours:7.1f} us a fit, {peer / ours:5.0f} times "
            "as fast"
        )


if __name__ == "__main__":
    main()
