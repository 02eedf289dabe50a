import pytest
from pydantic import ValidationError
from support.notes import refused
from support.services import offline_settings

from surgemax.common.errors import SurgemaxError
from surgemax.records.downloads.fetch import PROVIDERS
from surgemax.records.downloads.settings import SERVICES, DownloadSettings, normalise_record


@pytest.mark.parametrize(
    ("service", "given", "expected"),
    [
        ("chs", "65", "00065"),
        ("chs", " 00065 ", "00065"),
        ("uhslc", "7", "007"),
        ("uhslc", "275A", "275a"),
        ("noaa", "8454000", "8454000"),
        ("gesla", "Saint_John-65-CAN-MEDS", "saint_john-65-can-meds"),
    ],
)
def test_ids_have_one_spelling(service, given, expected):
    assert normalise_record(service, given) == expected


@pytest.mark.parametrize("service", SERVICES)
@pytest.mark.parametrize("record", ["", "..", "../a-b", "a-b/c", 'a-b"c', "Saint John", "٦٥"])
def test_impossible_ids_are_refused_with_an_example(service, record):
    with refused("bad_record", service):
        normalise_record(service, record)


def test_an_unknown_service_lists_the_known_ones():
    with pytest.raises(SurgemaxError, match=", ".join(PROVIDERS)):
        normalise_record("meds", "65")


@pytest.mark.parametrize(
    "bad", [{"chs_url": "tides.gc.ca"}, {"noaa_url": "http://a:b"}, {"timeout": 0}, {"retrys": 1}]
)
def test_bad_settings_are_refused(bad):
    with pytest.raises(ValidationError):
        DownloadSettings(**bad)


def test_the_test_settings_move_every_address_to_loopback():
    settings = DownloadSettings(**offline_settings()).model_dump()
    addresses = [value for key, value in settings.items() if key.endswith("_url")]
    assert addresses
    assert all(address.startswith("http://127.0.0.1:") for address in addresses)
