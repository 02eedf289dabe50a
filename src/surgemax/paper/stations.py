"""The paper's three stations."""

from typing import Any

PAPER_STATIONS: list[dict[str, Any]] = [
    {
        "id": "saint_john",
        "name": "Saint John",
        "service": "gesla",
        "record": "saint_john-65-can-meds",
        "years": [1941, 2023],
        "latitude": 45.2546,
        "longitude": -66.0598,
    },
    {
        "id": "yarmouth",
        "name": "Yarmouth",
        "service": "gesla",
        "record": "yarmouth-365-can-meds",
        "years": [1965, 2023],
        "latitude": 43.8333,
        "longitude": -66.1167,
    },
    {
        "id": "port_aux_basques",
        "name": "Port-aux-Basques",
        "service": "gesla",
        "record": "port_aux_basques-665-can-meds",
        "years": [1959, 2023],
        "latitude": 47.567,
        "longitude": -59.133,
    },
]


def paper_id(station_id: str, record: str | None) -> str | None:
    """Which of the paper's stations this is, going by its id or its GESLA record."""
    matches = (s["id"] for s in PAPER_STATIONS if station_id == s["id"] or record == s["record"])
    return next(matches, None)
