"""GeoNet V2A: three channels, each with 26 header lines and then fields of width 8 in mm/s2."""

import re

from dcfd.errors import InputError
from dcfd.files.unit_words import to_g
from dcfd.records.formats.channel import (
    RAW,
    Channel,
    NotAcceleration,
    check_peak,
    header_number,
    metadata_of,
    optional_number,
    samples,
    sections,
)

HEADER_LINES, PER_LINE = 26, 10


def detect(head: str) -> bool:
    return bool(re.match(r"\s*(Unc|C)orrected accelerogram.*\n\s*Site ", head)) and "Number of points" in head


def read(text: str, name: str) -> list[Channel]:
    if text.lstrip().startswith("Uncorrected"):
        raise NotAcceleration(RAW)
    return [_channel(lines, first) for first, lines in sections(text, r"\s*Corrected accelerogram")]


def _channel(lines: list[str], first: int) -> Channel:
    head = "\n".join(lines[:16])
    count = header_number(r"Number of points\s*{}", head, "the number of points")
    label, unit = re.search(r"Component\s+(\S+)", head), re.search(r"Acceleration:.*?(mm|cm|m)/s/s", head)
    if not label or not unit:
        raise InputError(f"the channel at line {first} does not give its unit and direction; get the file again")
    rows = lines[HEADER_LINES : HEADER_LINES + max(-int(-count // PER_LINE), 0)]
    values = samples(rows, first + HEADER_LINES, count, 8)
    if len(lines) < HEADER_LINES + 3 * len(rows):  # velocity and displacement follow, and then the other channels
        raise InputError(f"the channel at line {first} stops before its end, so the file is truncated; get it again")
    check_peak(values, optional_number(r"Acceleration:\s*peak\s*{}", head), 0.1)
    metadata = metadata_of(
        event=" ".join(lines[7].split()),
        year=optional_number(r"^\s*{}", lines[7]),
        station="".join(lines[1].split()[1:2]),
        magnitude=optional_number(r"km\s+M[wL]?\s*{}", head),
        distance=optional_number(r"Dist\s*{}", head),
    )
    dt = header_number(r"data at\s*{}\s*sec", head, "the time step")
    recording = "".join(lines[0].split()[2:3])
    return Channel(label[1], dt, values * to_g(f"{unit[1]}/s2"), recording, "", metadata)
