"""AFAD's older files: a header, then three columns in gal."""

import re

from dcfd.errors import InputError
from dcfd.files.unit_words import to_g
from dcfd.records.formats.channel import Channel, check_peak, header_number, metadata_of, optional_number, samples


def detect(head: str) -> bool:
    return head.lstrip().startswith("STRONG GROUND MOTION RECORDS OF T")


def read(text: str, name: str) -> list[Channel]:
    lines = text.split("\n")
    at = next((i for i, line in enumerate(lines[:40]) if sorted(line.split()) == ["E-W", "N-S", "U-D"]), None)
    head = "\n".join(lines[:at])
    if at is None or "(gal)" not in head:
        raise InputError("the header does not name the three columns and their unit; get the file again")
    count = header_number(r"NUMBER OF DATA\s*: *{}", head, "the number of data")
    dt = header_number(r"SAMPLING INTERVAL[^:]*: *{}", head, "the sampling interval")
    date = re.search(r"EARTHQUAKE DATE\s*: *(.*)", head)
    metadata = metadata_of(
        event=date[1].strip() if date else None, magnitude=optional_number(r"EARTHQUAKE MAGNITUDE\s*: *{}", head)
    )
    channels = []
    for label, values in zip(
        lines[at].split(), samples(lines[at + 1 :], at + 2, 3 * count).reshape(-1, 3).T, strict=True
    ):
        check_peak(values, optional_number(rf"\({label}\) *{{}}", head), 1e-3)
        channels.append(Channel(label, dt, values * to_g("gal"), name, "", metadata))
    return channels
