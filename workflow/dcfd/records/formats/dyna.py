"""The DYNA 1.2 ASCII format of ESM, ITACA and AFAD: 'KEY: value' lines, then one sample a line."""

import re

from dcfd.errors import InputError
from dcfd.files.unit_words import to_g
from dcfd.records.formats.channel import (
    Channel,
    NotAcceleration,
    check_peak,
    header_number,
    metadata_of,
    optional_number,
    samples,
)
from dcfd.records.record import mechanism


def detect(head: str) -> bool:
    return all(re.search(rf"^\s*{key}\s*:", head, re.MULTILINE) for key in ("EVENT_ID", "STATION_CODE"))


def record_id(event: str, network: str, station: str, location: str, instrument: str) -> str:
    """Flatfiles write a missing location code as 0, and the files as nothing or 00."""
    return ".".join(filter(None, (event, network, station, location if location.strip("0-") else "", instrument)))


def read(text: str, name: str) -> list[Channel]:
    lines = text.split("\n")
    end = 1 + max(i for i, line in enumerate(lines[:200]) if re.match(r"\s*[A-Z][\w/^ ]*:", line))
    header = {key.strip(): value.strip() for key, _, value in (line.partition(":") for line in lines[:end])}
    head = "\n".join(lines[:end])

    def number(key: str) -> float | None:
        return optional_number(rf"(?m)^\s*{key}\s*: *{{}}", head)

    if re.search("spectr|velocity|displacement", quantity := header.get("DATA_TYPE", "").lower()):
        raise NotAcceleration(quantity)
    if not header.get("UNITS") or not header.get("STREAM"):
        raise InputError("the header does not give UNITS and STREAM; get the file again")
    factor = to_g(header["UNITS"])
    values = samples(lines[end:], end + 1, header_number(r"NDATA\s*: *{}", head, "NDATA"))
    check_peak(values * factor / to_g("cm/s2"), number(r"PGA_CM/S\^2"), 1e-3)

    date = header.get("EVENT_DATE_YYYYMMDD", "")
    event = header["EVENT_ID"] or date + header.get("EVENT_TIME_HHMMSS", "")
    network, station, location = (header.get(key, "") for key in ("NETWORK", "STATION_CODE", "LOCATION"))
    stream = header["STREAM"]
    recording = record_id(
        event, network, station, location, stream[:2] if re.fullmatch("[A-Z]{2}[A-Z0-9]", stream) else ""
    )
    metadata = metadata_of(
        event=event,
        year=optional_number(r"^{}", date[:4]),
        station=station,
        magnitude=number("MAGNITUDE_W") or number("MAGNITUDE_L"),
        mechanism=mechanism(header.get("FOCAL_MECHANISM", "")),
        distance=number("EPICENTRAL_DISTANCE_KM"),
        vs30=number("VS30_M/S"),
        lowest_frequency=number("LOW_CUT_FREQUENCY_HZ"),
    )
    dt = header_number(r"SAMPLING_INTERVAL_S\s*: *{}(?![\d,])", head, "SAMPLING_INTERVAL_S")
    return [Channel(stream, dt, values * factor, recording, recording, metadata)]
