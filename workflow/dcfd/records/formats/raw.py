"""Names the seismological formats that hold an instrument's output and not a processed record."""

import re
import struct

from dcfd.errors import InputError

SAC_HEADER, SAC_VERSION_AT = 632, 304  # bytes


def refuse_raw(data: bytes, name: str) -> None:
    if kind := _kind(data, name.casefold()):
        raise InputError(
            f"this is {kind}, which dcfd does not read; correct and filter it with gmprocess or ObsPy, "
            "and save the acceleration as COSMOS V2c or as plain text"
        )


def _kind(data: bytes, name: str) -> str | None:
    if data.startswith(b"\x89HDF"):
        return "ASDF or another HDF5 file"
    if re.match(rb"[\d ]{6}[DRQMV][ \0]|MS\x03", data) and b"\0" in data[:512]:
        return "miniSEED"
    version = data[SAC_VERSION_AT : SAC_VERSION_AT + 4]
    if len(data) >= SAC_HEADER and version in [struct.pack(order, v) for order in ("<i", ">i") for v in (6, 7)]:
        return None if data.startswith(b"PK") else "SAC"
    if data[:2000].count(b"-12345") > 10:
        return "SAC"
    by_suffix = {"mseed": "miniSEED", "miniseed": "miniSEED", "sac": "SAC", "asdf": "ASDF"}
    return by_suffix.get(name.rpartition(".")[2]) if b"\0" in data[:2000] else None
