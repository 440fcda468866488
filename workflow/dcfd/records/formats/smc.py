"""USGS SMC: 11 lines of text, 48 integers, 50 reals, comments, then fields of width 10 in cm/s2."""

import re

from dcfd.errors import InputError
from dcfd.files.unit_words import to_g
from dcfd.records.formats.channel import Channel, NotAcceleration, check_peak, metadata_of, numbers, samples

HEADER_LINES = 27
NO_REAL = 1e38  # and above, for a value that is not known


def detect(head: str) -> bool:
    kinds = "UNKNOWN|(UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA|FOURIER"
    return re.match(rf"\s*\d +({kinds})", head, re.IGNORECASE) is not None


def read(text: str, name: str) -> list[Channel]:
    lines = text.split("\n")
    if "ACCELEROGRAM" not in lines[0].upper():
        raise NotAcceleration(lines[0].strip()[1:].strip().lower())
    integers, reals = numbers(lines[11:17], 12, 10), numbers(lines[17:HEADER_LINES], 18, 15)
    if (integers.size, reals.size) != (48, 50) or not 0 <= integers[15] < 1e4:
        raise InputError("the header's 48 integers and 50 reals are not all there; get the file again")
    if not 0 < reals[1] < NO_REAL:
        raise InputError("the samples are not evenly spaced; use the corrected accelerogram")

    def real(number: int) -> float | None:
        return float(reals[number - 1]) if abs(reals[number - 1]) < NO_REAL else None

    start = HEADER_LINES + int(integers[15])
    values = samples(lines[start:], start + 1, integers[16], 10)
    check_peak(values, max(abs(real(30) or 0), abs(real(32) or 0)), 1e-2)

    station, *component = re.split(r"(?i)component\s*=", re.sub(r"(?i)^\s*station\s*=", "", lines[5]))
    event, station = " ".join(lines[3].split()), station.strip()
    # Integer 13 is the sensor's angle from the vertical, and 14 its azimuth.
    label = "up" if integers[12] in (0, 180) else "".join(component).strip() or f"{integers[13]:.0f}"
    metadata = metadata_of(
        event=event,
        year=float(integers[1]) if integers[1] > 0 else None,
        station=station,
        magnitude=real(6),
        distance=real(17),
    )
    return [Channel(label, float(1 / reals[1]), values * to_g("cm/s2"), f"{event} {station}", "", metadata)]
