"""CSMIP Volume 2: channels one after another, each with acceleration, velocity and displacement."""

import re

from dcfd.errors import InputError
from dcfd.files.unit_words import to_g
from dcfd.records.formats.channel import (
    NUMBER,
    RAW,
    Channel,
    NotAcceleration,
    check_peak,
    metadata_of,
    optional_number,
    samples,
    sections,
)

_ACCELERATION = re.compile(rf"(\d+)\s*points of accel data equally spaced at\s*({NUMBER})\s*sec(.*)", re.IGNORECASE)
_UNIT = re.compile(r"(cm|mm|m|in)/s(ec)?(/s(ec)?|\^?2)", re.IGNORECASE)


def detect(head: str) -> bool:
    first = head.split("\n")[0]
    return bool(re.match(r"\s*((un)?corrected accelerogram|response and fourier)", first, re.IGNORECASE)) and bool(
        re.search(r"\bchan\s*\d+\s*:", head, re.IGNORECASE)
    )


def read(text: str, name: str) -> list[Channel]:
    if not re.match(r"\s*corrected", text, re.IGNORECASE):
        raise NotAcceleration(
            RAW if re.match(r"\s*unc", text, re.IGNORECASE) else "spectra; the V2 file has the record"
        )
    return [_channel(lines, first) for first, lines in sections(text, r"\s*corrected accelerogram")]


def _channel(lines: list[str], first: int) -> Channel:
    at = next((i for i, line in enumerate(lines[:100]) if _ACCELERATION.search(line)), None)
    if at is None or not (size := _ACCELERATION.search(lines[at])):
        raise InputError(f"the channel at line {first} has no 'points of accel data' line; get the file again")
    head = "\n".join(lines[:at])
    stated = re.search(r"peak acceleration.*", head, re.IGNORECASE)
    unit = _UNIT.search(size[3]) or _UNIT.search(stated[0] if stated else "")
    label = re.search(r"chan\s*\d+\s*:\s*(\S+)", head, re.IGNORECASE)
    if not unit or not label:
        raise InputError(f"the channel at line {first} does not give its unit and direction; get the file again")
    end = next((i for i in range(at + 1, len(lines)) if re.search("(?i)points of|end of data", lines[i])), None)
    if end is None or not any("end of data" in line.lower() or line.startswith("/&") for line in lines[end:]):
        raise InputError(f"the channel at line {first} stops before its end, so the file is truncated; get it again")
    width = re.search(r"\(\d+[fe](\d+)\.", size[3], re.IGNORECASE)
    values = samples(lines[at + 1 : end], first + at + 1, int(size[1]), int(width[1]) if width else 10)
    check_peak(values, optional_number(r"peak acceleration\s*=\s*{}", head), 1e-3)

    station = re.search(r"station no\.\s*(\S+)", head, re.IGNORECASE)
    start = re.search(r"(?:start|trigger) time:\s*(.*?\d:\d\d)", head, re.IGNORECASE)
    metadata = metadata_of(station=station[1] if station else None, magnitude=optional_number(r"\bMw\s*[:=] *{}", head))
    recording = " ".join(found[1] for found in (station, start) if found) or lines[4]
    return Channel(label[1], float(size[2]), values * to_g(unit[0]), recording, "", metadata)
