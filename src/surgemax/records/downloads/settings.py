"""The config's `downloads:` section, and the form of each service's record ids."""

import re
from typing import Annotated, get_args
from urllib.parse import urlsplit

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from surgemax.common.errors import SurgemaxError
from surgemax.common.names import Service

SERVICES = get_args(Service)

_ID_FORMS = {
    "gesla": (r"\w[\w.,'()&+-]{0,149}", "a GESLA file name such as saint_john-65-can-meds"),
    "chs": (r"[0-9]{1,5}", 'a station code of up to five digits, in quotes, such as "00065"'),
    "noaa": (r"[0-9]{7}", "a station number of seven digits such as 8454000"),
    "uhslc": (r"[0-9]{1,3}[a-z]?", "275 for fast delivery, or 275a for research quality"),
}


def normalise_record(service: str, record: str) -> str:
    """Return the one spelling of a record id that folders and requests use."""
    if service not in _ID_FORMS:
        raise SurgemaxError(
            f"Unknown service {service!r}. Use one of: {', '.join(SERVICES)}.", code="bad_setting"
        )
    pattern, example = _ID_FORMS[service]
    spelling = str(record).strip().lower()
    # A GESLA id always has hyphens between its parts; a bare name or number is another service's.
    if not re.fullmatch(pattern, spelling) or (service == "gesla" and "-" not in spelling):
        raise SurgemaxError(
            f"{record!r} is not a {service} record. Give {example}.", code="bad_record"
        )
    if service == "chs":
        return spelling.zfill(5)
    if service == "uhslc":
        return spelling.zfill(3 if spelling.isdigit() else 4)
    return spelling


def _base_address(address: str) -> str:
    parts = urlsplit(address)
    has_extras = re.search(r"[\s?#]", address)
    if parts.scheme not in ("http", "https") or not parts.hostname or parts.port == 0 or has_extras:
        raise ValueError("give an address that starts with http:// or https:// and has no query")
    return address.rstrip("/")


Address = Annotated[str, AfterValidator(_base_address)]


class DownloadSettings(BaseModel):
    """Where the services are, and how patiently to ask them."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    gesla_erddap_url: Address = Field(
        default="https://uhslc.soest.hawaii.edu/erddap/tabledap/global_hourly_gesla",
        description="GESLA's ERDDAP data set, without the .csv ending.",
    )
    gesla_file_url: Address = Field(
        default="https://d2lyy96te42c83.cloudfront.net/v4-1",
        description="The folder of whole GESLA files, used when ERDDAP fails.",
    )
    chs_url: Address = Field(
        default="https://api-iwls.dfo-mpo.gc.ca/api/v1",
        description="The base of the Canadian Hydrographic Service's IWLS API.",
    )
    noaa_url: Address = Field(
        default="https://api.tidesandcurrents.noaa.gov/api/prod/datagetter",
        description="NOAA CO-OPS's data API.",
    )
    uhslc_url: Address = Field(
        default="https://uhslc.soest.hawaii.edu/data",
        description="The UHSLC folder that holds csv/ and meta.geojson.",
    )
    timeout: float = Field(
        default=90.0,
        gt=0,
        le=3600,
        description="Seconds of silence from a connected service before a request is given up.",
    )
    connect_timeout: float = Field(
        default=2.5,
        gt=0,
        le=600,
        description="Seconds to wait for a connection. Raise it on a slow link.",
    )
    retries: int = Field(
        default=5, ge=0, le=20, description="Further tries after a request fails in passing."
    )
    wait_scale: float = Field(
        default=1.0,
        ge=0,
        le=100,
        description="Multiplies the pauses between requests and before retries. "
        "Below 1 breaks the services' rate limits, so keep that for local mirrors.",
    )
    refresh_days: float = Field(
        default=7.0,
        ge=0,
        le=36500,
        description="Days before a piece that the service may still add to is fetched again.",
    )
