"""What each tide-gauge service is documented to answer, for synthetic records."""

import hashlib
import json
import re
from dataclasses import dataclass
from urllib.parse import parse_qsl, unquote

import numpy as np

DAY = np.timedelta64(1, "D")
SECOND = np.timedelta64(1, "s")
NO_ROWS = (
    'Error {\n    code=404;\n    message="Not Found: Your query produced no matching results. '
    '(nRows = 0)";\n}\n'
)
NOAA_NO_DATA = (
    "No data was found. This product may not be offered at this station at the requested time."
)
CHS_LONGEST_DAYS = {
    "ALL": 7,
    "ONE_MINUTE": 7,
    "THREE_MINUTES": 21,
    "FIVE_MINUTES": 31,
    "FIFTEEN_MINUTES": 31,
    "SIXTY_MINUTES": 31,
}


@dataclass
class Record:
    times: np.ndarray  # datetime64[s], UTC, ascending
    levels: np.ndarray  # metres; NaN is served as the service's missing value
    name: str
    latitude: float
    longitude: float
    on_erddap: bool = True
    ocean: str = "atlantic"

    def rows(self, first=None, last=None):
        """ISO stamps and levels from `first` to `last`, both included."""
        start = 0 if first is None else np.searchsorted(self.times, first)
        stop = None if last is None else np.searchsorted(self.times, last, side="right")
        stamps = np.datetime_as_string(self.times[start:stop]).tolist()
        return list(zip(stamps, self.levels[start:stop].tolist(), strict=True))


def erddap(records, path, query):
    if path != "/global_hourly_gesla.csv":
        return 404, 'Error {\n    code=404;\n    message="Not Found: unknown datasetID";\n}\n'
    columns, *terms = (unquote(part) for part in query.split("&"))
    form = r'(record_id=)"([^"]*)"|(time[<>]=?)([-\dT:]{19})Z|distinct\(\)'
    matches = [re.fullmatch(form, term) for term in terms]
    known = ("time,sea_level,flag1,flag2", "station_name,latitude,longitude")
    if columns not in known or not all(matches) or re.search('[<>"]', query):
        return 400, 'Error {\n    code=400;\n    message="Bad Request: Query error";\n}\n'
    limits = {match[1] or match[3]: match[2] or match[4] for match in matches}
    record = records.get(limits.get("record_id="))
    if record is None or not record.on_erddap:
        return 404, NO_ROWS
    if columns == known[1]:
        site = f'"{record.name}",{record.latitude},{record.longitude % 360}'
        return 200, f"{columns}\n,degrees_north,degrees_east\n{site}\n"
    first = _bound(limits.get("time>="), limits.get("time>"), SECOND)
    last = _bound(limits.get("time<="), limits.get("time<"), -SECOND)
    lines = [
        f"{stamp}Z,{level:.3f},1,1\n" if level == level else f"{stamp}Z,-99.9999,5,0\n"
        for stamp, level in record.rows(first, last)
    ]
    if not lines:
        return 404, NO_ROWS
    return 200, f"{columns}\nUTC,m,,\n{lines[0]}{''.join(lines)}"  # live replies repeat stamps


def _bound(included, excluded, step):
    if excluded:
        return np.datetime64(excluded) + step
    return np.datetime64(included) if included else None


def gesla_file(records, path, query):
    record = records.get(unquote(path[1:]))
    if record is None:
        return 403, "<Error><Code>AccessDenied</Code><Message>Access Denied</Message></Error>"
    header = [
        "FORMAT VERSION 5.0",
        f"SITE NAME {record.name}",
        "CONTRIBUTOR synthetic",
        f"LATITUDE {record.latitude:12.6f}",
        f"LONGITUDE {record.longitude:12.6f}",
        "TIME ZONE HOURS 0",
        "NULL VALUE -99.9999",
    ]
    rows = "".join(
        f"{stamp[:10].replace('-', '/')} {stamp[11:]} "
        + (f"{level:10.4f} 1 1\n" if level == level else "  -99.9999 5 0\n")
        for stamp, level in record.rows()
    )
    return 200, "".join(f"# {line}\n" for line in header) + rows


def chs(records, path, query):
    asked = dict(parse_qsl(query))
    ids = {hashlib.sha256(code.encode()).hexdigest()[:24]: code for code in records}
    if path == "/stations":
        codes = {key: code for key, code in ids.items() if asked.get("code", code) == code}
        return 200, json.dumps([_chs_station(k, code, records[code]) for k, code in codes.items()])
    match = re.fullmatch("/stations/([^/]+)/data", path)
    if match and not re.fullmatch("[0-9a-f]{24}", match[1]):
        return _chs_refusal(path, "Wrong parameter format", "id is improperly formatted")
    if not match or match[1] not in ids or asked.get("time-series-code") != "wlo":
        return 404, json.dumps({"status": "404 NOT_FOUND", "path": path})
    for end in ("from", "to"):
        if not re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ", asked.get(end, "")):
            return _chs_refusal(path, "Wrong parameter format", f"{end} is improperly formatted")
    first, last = np.datetime64(asked["from"][:-1]), np.datetime64(asked["to"][:-1])
    days = CHS_LONGEST_DAYS.get(asked.get("resolution", "ONE_MINUTE"), 0)
    if last - first > days * DAY:
        reason = f"date interval should not be bigger than {days} days"
        return _chs_refusal(path, "Constraints not respected", f"{first}Z / {last}Z: {reason}")
    rows = [
        {"eventDate": f"{stamp}Z", "qcFlagCode": "1", "value": round(level, 3), "timeSeriesId": "0"}
        for stamp, level in records[ids[match[1]]].rows(first, last)
        if level == level
    ]
    return 200, json.dumps(rows)


def _chs_station(key, code, record):
    return {
        "id": key,
        "code": code,
        "officialName": record.name,
        "latitude": record.latitude,
        "longitude": record.longitude,
        "operating": True,
        "timeSeries": [{"code": "wlo", "id": "0"}],
    }


def _chs_refusal(path, message, detail):
    refusal = {"status": "400 BAD_REQUEST", "message": message, "path": path, "errors": [detail]}
    return 400, json.dumps(refusal)


def noaa(records, path, query):
    asked = dict(parse_qsl(query))
    fixed = {"product": "hourly_height", "units": "metric", "time_zone": "gmt", "format": "json"}
    dates = [asked.get(key, "") for key in ("begin_date", "end_date")]
    well_dated = all(re.fullmatch(r"\d{8}( \d\d:\d\d)?", date) for date in dates)
    if not fixed.items() <= asked.items() or "interval" in asked or not well_dated:
        return _noaa_error(400, "The request is not valid.")
    if asked.get("datum") != "STND":
        return _noaa_error(200, "Please make sure the Datum input is valid.")
    first, last = _noaa_time(dates[0], "00:00"), _noaa_time(dates[1], "23:59")
    if last - first > 365 * DAY:
        return _noaa_error(400, "Range Limit Exceeded: the limit for this product is 365 days")
    record = records.get(asked.get("station"))
    rows = record.rows(first, last) if record else []
    if not rows:
        return _noaa_error(200, NOAA_NO_DATA)
    metadata = {
        "id": asked["station"],
        "name": record.name,
        "lat": str(record.latitude),
        "lon": str(record.longitude),
    }
    data = [
        {"t": f"{t[:10]} {t[11:16]}", "v": f"{v:.3f}" if v == v else "", "s": "0.0", "f": "0,0"}
        for t, v in rows
    ]
    return 200, json.dumps({"metadata": metadata, "data": data})


def _noaa_time(date, bare_time):
    return np.datetime64(f"{date[:4]}-{date[4:6]}-{date[6:8]}T{date[9:] or bare_time}", "s")


def _noaa_error(status, message):
    return status, json.dumps({"error": {"message": message}})


def uhslc(records, path, query):
    if path == "/meta.geojson":
        features = [
            {
                "properties": {"uhslc_id": int(key[:3]), "name": record.name},
                "geometry": {"coordinates": [record.longitude % 360, record.latitude]},
            }
            for key, record in records.items()
        ]
        return 200, json.dumps({"type": "FeatureCollection", "features": features})
    for key, record in records.items():
        folder = "fast" if key.isdigit() else f"rqds/{record.ocean}"
        if path == f"/csv/{folder}/hourly/h{key}.csv":
            return 200, "".join(
                f"{t[:4]},{int(t[5:7])},{int(t[8:10])},{int(t[11:13])},"
                f"{round(1000 * v) if v == v else -32767}\n"
                for t, v in record.rows()
            )
    return 404, "<html><body><h1>Not Found</h1></body></html>"
