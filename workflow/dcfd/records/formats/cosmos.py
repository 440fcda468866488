"""COSMOS 1.20 (V2c): text lines, integer and real headers, comments, then the samples, for each channel."""

import re

from dcfd.arrays import Array
from dcfd.errors import InputError
from dcfd.files.unit_words import to_g
from dcfd.records.formats.channel import (
    RAW,
    Channel,
    NotAcceleration,
    check_peak,
    metadata_of,
    numbers,
    samples,
    sections,
)

_OPENING = r".{0,40}\(Format v0?1\.\d+ with +\d+ text lines\)"
_WIDTH = r".*Format\s*=\s*\(\d*[IFE](\d+)"
_DATA = re.compile(rf"\s*(\d+)\s+accel\w*\.?\s+pts.*units\s*=\s*([^\s(,]+){_WIDTH}", re.IGNORECASE)
_END = re.compile(r"[\s/&-]*end.of.data", re.IGNORECASE)
UNKNOWN = -999
VERTICAL = (400, 401, 402)  # in place of an azimuth


def detect(head: str) -> bool:
    return re.match(_OPENING, head, re.IGNORECASE) is not None


def read(text: str, name: str) -> list[Channel]:
    parts = sections(text, _OPENING)
    corrected = [(first, lines) for first, lines in parts if re.match(r"(?i)\s*corrected acc", lines[0])]
    if not corrected:
        other = re.search("velocity|displacement|spectra", parts[0][1][0].casefold())
        raise NotAcceleration(other[0] if other else RAW)
    return [_channel(lines, first) for first, lines in corrected]


def _header(lines: list[str], first: int, kind: str, least: int) -> Array:
    for at, line in enumerate(lines[:200]):
        if found := re.match(rf"(?i)\s*(\d+)\s+{kind}.header values follow on\s*(\d+) lines{_WIDTH}", line):
            values = numbers(lines[at + 1 : at + 1 + int(found[2])], first + at + 1, int(found[3]))
            if values.size == int(found[1]) >= least:
                return values
    raise InputError(f"the channel at line {first} lacks some of its {kind} header; get the file again")


def _channel(lines: list[str], first: int) -> Channel:
    integers, reals = _header(lines, first, "integer", 54), _header(lines, first, "real", 64)
    at = next((i for i, line in enumerate(lines[:1000]) if _DATA.match(line)), None)
    if at is None or not (size := _DATA.match(lines[at])):
        raise InputError(f"the channel at line {first} does not give its count and unit; get the file again")
    end = next((i for i in range(at, len(lines)) if _END.match(lines[i])), None)
    values = samples(lines[at + 1 : end], first + at + 1, int(size[1]), int(size[3]))

    def real(number: int) -> float | None:
        return None if reals[number - 1] == UNKNOWN else float(reals[number - 1])

    check_peak(values, real(64), 1e-3)
    head = "\n".join(lines[:at])
    # The channel's code outranks the azimuth, which some networks give as 0 for a vertical.
    code = re.search(r"<SCNL>\s*[^.\s]+\.(\w{3})\.\w*\.(\S*)", head)
    stated = re.search(r"(?i)Sta Cha[^:]*:(?:\s*\d+:)?\s*(\w+)", head)
    label = code[1] if code else stated[1] if stated else f"{integers[53]:.0f}"
    station = re.search(r"Code:\s*(\S+)", head)
    start = re.search(r"(?i)start time:\s*(.*?\d:\d\d)", head)
    metadata = metadata_of(
        event=" ".join(lines[1].removeprefix("Record of").split()),
        station=station[1] if station else None,
        magnitude=real(13) or real(15),
        distance=real(17),
    )
    recording = [found[1] for found in (station, start) if found] + ([code[1][:2], code[2]] if code else [])
    return Channel(
        "up" if integers[53] in VERTICAL else label,
        (real(62) or 0) / 1000,
        values * to_g(size[2]),
        " ".join(recording) or lines[4],
        "",
        metadata,
    )
