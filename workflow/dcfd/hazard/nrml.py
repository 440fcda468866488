"""OpenQuake's hazard curves as NRML."""

from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

from dcfd.errors import InputError
from dcfd.hazard.agencies import NOT_A_CURVE, published
from dcfd.hazard.published import Published, Site


def read_nrml(path: Path, text: str) -> list[Published]:
    """Every curve of every <hazardCurves> element."""
    if "<!ENTITY" in text:  # which could expand without bound
        raise InputError(f"{path}: NRML declares no entities, but this XML does; export the curves again")
    try:
        root = ElementTree.fromstring(text.lstrip())
        groups = root.findall(".//{*}hazardCurves")
        curves = [curve for group in groups for curve in _curves(path, group)]
    except (ElementTree.ParseError, KeyError, ValueError) as error:
        raise InputError(f"{path}: not a readable NRML hazard curve ({error!r:.80}); export it again") from None
    if any(root.find(f".//{{*}}{name}") is not None for name in ("uniformHazardSpectra", "hazardMap")):
        raise InputError(f"{path}: {NOT_A_CURVE}")
    if not groups:
        raise InputError(f"{path}: this XML has no <hazardCurves> of OpenQuake's NRML; give such a file, or a table")
    return curves


def _numbers(element: ElementTree.Element, name: str) -> list[float]:
    return [float(word) for word in element.findtext(f".//{{*}}{name}", "").split()]


def _curves(path: Path, group: ElementTree.Element) -> list[Published]:
    said, levels, curves = group.attrib, _numbers(group, "IMLs"), []
    im = f"SA({said['saPeriod']})" if said["IMT"] == "SA" else said["IMT"]
    branch = f"the branch {said.get('sourceModelTreePath', '')}/{said.get('gsimTreePath', '')}"
    statistic = float(said["quantileValue"]) if "quantileValue" in said else said.get("statistics", branch)
    if not (years := float(said["investigationTime"])) > 0:
        raise ValueError("its investigationTime is not positive")
    for element in group.findall("{*}hazardCurve"):
        lon, lat = _numbers(element, "pos")[:2]
        curve = published(path, Site("", lon, lat), im, statistic, (levels, _numbers(element, "poEs")), years)
        if "saDamping" in said:
            curve = replace(curve, measure=replace(curve.measure, damping=float(said["saDamping"]) / 100))
        curves.append(curve)
    return curves
