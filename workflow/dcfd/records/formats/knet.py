"""K-NET and KiK-net ASCII: counts, with a scale factor to gal and an offset that is still in them."""

import re

from dcfd.errors import InputError
from dcfd.files.unit_words import to_g
from dcfd.records.formats.channel import Channel, check_peak, header_number, metadata_of, optional_number, samples

HEADER_LINES = 17
# KiK-net numbers its channels: the first three are down the borehole.
_DIRECTIONS = dict(zip("123456", ("N-S", "E-W", "U-D") * 2, strict=True))


def detect(head: str) -> bool:
    return head.lstrip().startswith("Origin Time") and "Scale Factor" in head


def read(text: str, name: str) -> list[Channel]:
    lines = text.split("\n")
    head = "\n".join(lines[:HEADER_LINES])

    def field(key: str) -> str:
        if not (found := re.search(rf"{re.escape(key)}[ \t]+(\S.*)", head)):
            raise InputError(f"the header does not give '{key}'; get the file again")
        return found[1].strip()

    rate = header_number(r"Sampling Freq\(Hz\)\s*{}", head, "the sampling frequency")
    gal = header_number(r"Scale Factor\s*{}\(gal\)/", head, "the scale factor in gal")
    counts = header_number(r"\(gal\)/{}", head, "the scale factor")
    if rate <= 0 or counts <= 0:
        raise InputError("the sampling frequency or the scale factor is not positive; get the file again")
    duration = header_number(r"Duration Time\(s\)\s*{}", head, "the duration")
    values = samples(lines[HEADER_LINES:], HEADER_LINES + 1, round(duration * rate, 0)) * gal / counts
    values -= values.mean()
    check_peak(values, optional_number(r"Max\. Acc\. \(gal\)\s*{}", head), 1e-3)

    direction, event, station = field("Dir."), field("Origin Time"), field("Station Code")
    recording = station + re.sub(r"\D", "", event)[2:12] + "-borehole" * (direction in ("1", "2", "3"))
    metadata = metadata_of(
        event=event, year=optional_number("^{}", event), station=station, magnitude=optional_number(r"Mag\. *{}", head)
    )
    return [
        Channel(_DIRECTIONS.get(direction, direction), 1 / rate, values * to_g("gal"), recording, recording, metadata)
    ]
