"""What the free text above a table says of its numbers. Unlike a heading, most of it is prose."""

import re
from dataclasses import dataclass

from dcfd.files.headings import PROBABILITY, RATE
from dcfd.files.unit_words import Unit, find_unit, plain

_MULTIPLIER = re.compile(
    r"(?:(?<![a-z\d])[x*]|times|(?:multiplied|divided|scaled) by|(?:in )?units of)\s*\(?(?:10\^?\(?-?\d|1e[-+]?\d)\S*"
    r"|\bin (?:thousand|hundred|million)[a-z]*|\b(?:natural )?log(?:arithm|10)?s? of\b"
)


@dataclass(frozen=True)
class Title:
    units: tuple[Unit, ...]
    """Of acceleration or velocity, leaving out those of a stated value such as 'Vs30 = 760 m/s'."""
    spans: tuple[float, ...]
    """Years, as in 'probability in 50 years'."""
    quantity: str | None
    per_cent: bool
    multiplier: str | None


def read_title(text: str) -> Title:
    """It never raises."""
    rest = words = plain(text[:5000])
    units = []
    while found := find_unit(rest):
        unit, where = found
        before = rest[: where.start()]
        stated = re.search(r"\d\s*$|vs ?30\W*$|\be\.$", before) or re.match(r"\s*=|\.\s*[a-z]", rest[where.end() :])
        if unit.dimension in ("acceleration", "velocity") and not stated:
            units.append(unit)
        rest = f"{before} ; {rest[where.end() :]}"
    # '10% in 50 years' names a hazard level, and not the table's time span.
    general = re.sub(r"\d\s*%[a-z\s./]{0,40}in \d+[- ]*y", "", words)
    spans = re.findall(r"(?:\bin|investigation time\s*[=:]?)\s*(\d+(?:\.\d+)?)(?=[- ]*y|(?<=\.\d)[,\s'\"]|$)", general)
    spans += re.findall(r"(\d+)[- ]*y(?:ea)?rs? (?:exceed[a-z]* )?(?:prob|poe)", general)
    quantity = PROBABILITY if re.search(r"\bpoes?\b|probabilit(?:y|ies)|investigation time", general) else None
    if quantity and re.search(r"annual (?:exceed[a-z]* )?(?:prob|poe)", general):
        spans.append("1")
    if re.search(r"\b(?:annual (?:exceed[a-z]* )?(?:rate|freq)|mafe?\b)", general):
        quantity = None if quantity else RATE
    multiplier = _MULTIPLIER.search(words)
    per_cent = bool(re.search(r"(?:\bin |[(\[])(?:%(?! ?g\b)|per ?cent\b(?! (?:of )?g\b))", words))
    distinct = tuple(dict.fromkeys(map(float, spans)))
    return Title(tuple(dict.fromkeys(units)), distinct, quantity, per_cent, multiplier[0] if multiplier else None)
