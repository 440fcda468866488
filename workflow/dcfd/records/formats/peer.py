"""PEER AT2: NGA-West2 and both older headers."""

import re
from pathlib import PurePath

from dcfd.errors import InputError
from dcfd.files.unit_words import to_g
from dcfd.records.directions import surely_vertical
from dcfd.records.formats.channel import NUMBER, Channel, NotAcceleration, metadata_of, samples

_SIZE = re.compile(
    rf"NPTS\s*=\s*(\d+)\s*,?\s*DT\s*=\s*({NUMBER})(?![\d.]|,\d)|^\s*(\d+)[\s,]+({NUMBER})\s+NPTS\s*,\s*DT",
    re.IGNORECASE,
)
_VERTICAL_NAME = re.compile(r"(?i)[-_](up|ud|v|z)\.\w+$|(dwn|ver|vrt)\.\w+$")


def detect(head: str) -> bool:
    return any(re.search(r"\bNPTS\s*(=|,\s*DT)", line, re.IGNORECASE) for line in head.split("\n")[2:8])


def read(text: str, name: str) -> list[Channel]:
    lines = text.split("\n")
    at = next((i for i, line in enumerate(lines[:8]) if i >= 2 and _SIZE.search(line)), None)
    if at is None or not (size := _SIZE.search(lines[at])):
        raise InputError("the header's count and step cannot be read; write them as 'NPTS= 4096, DT= .01 SEC'")
    title, quantity = lines[at - 2], lines[at - 1]
    if other := re.search("velocity|displacement", quantity, re.IGNORECASE):
        raise NotAcceleration(other[0].lower())
    unit = re.search(r"units\s*(?:of|are|:|=)\s*\(?([a-z%][\w/^*]*)", quantity, re.IGNORECASE)
    if not unit:
        raise InputError(f"line {at} does not give the unit; write 'ACCELERATION TIME SERIES IN UNITS OF G'")
    count, dt = (float(number) for number in size.groups() if number)
    acceleration = samples(lines[at + 1 :], at + 2, count) * to_g(unit[1])

    # The title is 'event, date, station, component', perhaps with the agency in brackets.
    *place, component = (part.strip() for part in re.sub(r"\([^()]*\)\s*$", "", title).split(","))
    titled = len(place) >= 2 and len(component) <= 12
    sequence = re.match(r"(?:RSN|NGA_no_)(\d+)(?!\d)", name, re.IGNORECASE)
    rsn = f"RSN{int(sequence[1])}" if sequence else ""
    dated = next((i for i, part in enumerate(place) if re.fullmatch(r"\d+/\d+/\d{4}", part)), 0)
    metadata = metadata_of(event=place[0], station=place[-1]) if titled else {}
    if titled and dated:
        event, station = ", ".join(place[:dated]), ", ".join(place[dated + 1 :])
        metadata = metadata_of(event=event, year=float(place[dated][-4:]), station=station)
    recording = rsn or (" ".join(" ".join(place).split()) if titled else name)
    if not titled:
        component = "up" if surely_vertical(PurePath(name)) or _VERTICAL_NAME.search(name) else name
    return [Channel(component, dt, acceleration, recording, rsn, metadata)]
