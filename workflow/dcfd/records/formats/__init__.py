"""One module per record format, each with a detector and a reader."""

from types import ModuleType

from dcfd.records.formats import afad, cosmos, csmip, dyna, geonet, itaca, knet, peer, smc

FORMATS: dict[str, ModuleType] = {
    "PEER AT2": peer,
    "ESM, ITACA and AFAD (DYNA)": dyna,
    "AFAD's three columns": afad,
    "CSMIP V2": csmip,
    "COSMOS V2c": cosmos,
    "older ITACA": itaca,
    "USGS SMC": smc,
    "K-NET and KiK-net": knet,
    "GeoNet V2A": geonet,
}


def detect(text: str) -> ModuleType | None:
    """The format that a file's first lines show it to be. Plain text has no header, and is not among them."""
    return next((module for module in FORMATS.values() if module.detect(text[:8000].lstrip("\n"))), None)
