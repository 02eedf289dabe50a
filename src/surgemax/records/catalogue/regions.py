"""Other names for where a gauge is, which the services' lists lack."""

_OTHER_NAMES = {
    "United Kingdom": "UK GB Great Britain",
    "United States": "US USA America",
    "Netherlands": "Holland",
    "New Zealand": "NZ",
    "Turkiye": "Turkey",
    "Cote d'Ivoire": "Ivory Coast",
}
US_STATES = {
    **{"AK": "Alaska", "AL": "Alabama", "CA": "California", "CT": "Connecticut"},
    **{"DC": "District of Columbia", "DE": "Delaware", "FL": "Florida", "GA": "Georgia"},
    **{"HI": "Hawaii", "IL": "Illinois", "LA": "Louisiana", "MA": "Massachusetts"},
    **{"MD": "Maryland", "ME": "Maine", "MI": "Michigan", "MN": "Minnesota", "MS": "Mississippi"},
    **{"NC": "North Carolina", "NJ": "New Jersey", "NY": "New York", "OH": "Ohio", "OR": "Oregon"},
    **{"PA": "Pennsylvania", "PR": "Puerto Rico", "RI": "Rhode Island", "SC": "South Carolina"},
    **{"TX": "Texas", "VA": "Virginia", "VI": "Virgin Islands", "WA": "Washington"},
    "WI": "Wisconsin",
}
# Degrees north from and to, then east. The first that fits counts. They are rough, but enough to
# tell towns of one name apart.
_PARTS: dict[str, list[tuple[str, float, float, float, float]]] = {
    "United Kingdom": [
        ("Northern Ireland", 54, 55.3, -8.2, -5.4),
        ("Isle of Man", 54, 54.5, -4.9, -4.2),
        ("Wales", 51.35, 53.42, -5.5, -2.9),
        ("Scotland", 55.8, 61.5, -9, 2),
        ("Scotland", 54.7, 55.8, -7, -3.2),
        ("England", 49.8, 55.8, -6.5, 2),
    ],
    "Canada": [
        ("British Columbia BC", 48, 60, -140, -120),
        ("Ontario", 41, 49.5, -90, -74.4),
        ("Newfoundland Labrador NL", 46.5, 51.3, -59.5, -52),
        ("Newfoundland Labrador NL", 51.3, 60, -57.05, -52),
        ("Prince Edward Island PEI", 45.95, 47.1, -64.45, -61.9),
        ("New Brunswick NB", 45.02, 48.05, -67.5, -64.95),
        ("New Brunswick NB", 45.6, 48.05, -64.95, -64.3),
        ("Nova Scotia NS", 43, 47.1, -66.5, -59.5),
        ("Quebec", 45, 52, -74.4, -57.05),
    ],
    "Australia": [
        ("Tasmania", -44, -39.5, 143, 149),
        ("Victoria", -39.5, -37.5, 141, 150),
        ("New South Wales NSW", -37.5, -28.17, 149, 160),
        ("Queensland", -28.17, -9, 138, 154),
        ("South Australia", -38.5, -31, 129, 141),
        ("Northern Territory", -17, -10, 129, 138),
        ("Western Australia", -36, -13, 112, 129),
    ],
}


def other_names(country: str, latitude: float, longitude: float) -> str:
    """The country's short names, and the part of it in which the position lies."""
    parts = (
        part
        for name, boxes in _PARTS.items()
        if name in country
        for part, south, north, west, east in boxes
        if south <= latitude <= north and west <= longitude <= east
    )
    return " ".join([*(v for name, v in _OTHER_NAMES.items() if name in country), next(parts, "")])
