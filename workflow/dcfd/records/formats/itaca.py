"""ITACA's older files: ten lines of 'name : value', the last of which gives the unit, then five samples a line."""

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


def detect(head: str) -> bool:
    return head.lstrip().startswith("Event Date & Time") and "Station Code / Name" in head


def read(text: str, name: str) -> list[Channel]:
    lines = text.split("\n")
    at = next((i for i, line in enumerate(lines[:20]) if re.match(r"(?i)\s*\w+ time series in ", line)), None)
    if at is None:
        if re.search("(?i)spectr", text[:2000]):
            raise NotAcceleration("spectra")
        raise InputError("the header does not say what the series is, and its unit; get the file again")
    quantity, *_, unit = lines[at].casefold().split()
    if not quantity.startswith("acc"):
        raise NotAcceleration(quantity)
    head = "\n".join(lines[:at])

    def field(key: str) -> str:
        if not (found := re.search(rf"{key} *: *(\S.*)", head)):
            raise InputError(f"the header does not give '{key}'; get the file again")
        return found[1].strip()

    values = samples(lines[at + 1 :], at + 2, header_number(r"Number of Data *: *{}", head, "the number of data"))
    acceleration = values * to_g(unit)
    check_peak(acceleration / to_g("m/s2"), optional_number(r"PGA \(m/s/s\) *: *{}", head), 1e-5)
    event, station = field("Event Date & Time"), field("Station Code / Name").partition("/")[0].strip()
    metadata = metadata_of(event=event, year=optional_number("^{}", event), station=station)
    dt = header_number(r"Time Increment \(s\) *: *{}", head, "the time increment")
    # The files are named like 16840_H1.cor.acc.
    numbered = re.match(r"(.+)_(?:H[12]|V)\.", name)
    return [
        Channel(field("Orientation"), dt, acceleration, f"{event} {station}", numbered[1] if numbered else "", metadata)
    ]
