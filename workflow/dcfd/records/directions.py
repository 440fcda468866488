"""What a label or a file's name says of a component: its direction, and whether it is an acceleration."""

import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import PurePath

_SEED = "[bcdehs][nlhg]"  # a channel code's band and instrument
_SURELY_VERTICAL = rf"up|u-?d|dwn|vrt|vert(?:ical[ea]?)?|{_SEED}z\d*"
_VERTICAL = re.compile(
    rf"(?:\w+\.)*(?:{_SURELY_VERTICAL}|u|u[-/]?d\d?|up[-/]?do?w?n|down|dn|v\d?|ver|vert\w*|z)(?:\.[\d-]*)?", re.I
)
_PAIRS = (
    "h1 h2,x y,ns ew,ns we,n-s e-w,n e,n w,s e,s w,l t,ln tr,lng trn,long tran,long trans,fn fp,sn sp,"
    "north east,ns1 ew1,ns2 ew2,dir1 dir2,comp1 comp2"
)
_PARTNERS = [set(pair.split()) for pair in _PAIRS.split(",")]
_WORDS = "|".join(sorted({word for pair in _PARTNERS for word in pair}, key=lambda word: (-len(word), word)))
_HORIZONTAL = rf"[ns]\d\d[ew]|{_SEED}[ne12]|{_WORDS}|[0-3]\d\d|(?<!\d)[09]?0"
# What may follow the direction: a scale factor, or words for the content.
_TAIL = r"(?:[-_. ](?:sf[-_]?[\d.]+|acc[a-z]*|cor[a-z]*|scaled|at2|txt|dat|csv|asc|xlsx|th|g|00))*"
_NAME = re.compile(rf"(.*?)({_HORIZONTAL}|{_SURELY_VERTICAL}|down|ver|[uvz])({_TAIL})", re.I)
_APART = re.compile(rf"(.*[-_. ]|)({_HORIZONTAL}|{_SURELY_VERTICAL}|down|ver|[uvz])({_TAIL})", re.I)
_IN_HEADING = re.compile(
    rf"(?<![^\W_])(?<![/^*.])(?:a|acc(?:el)?)??({_SURELY_VERTICAL}|up[-/]down|down|[uvz]|[ns]\d\d[ew]|{_SEED}[ne12]"
    r"|n-?s|e-?w|we|h[12]|north|east|f[np]|[ney]|x(?!\s*\d))(?![^\W_]|[/^*])",
    re.I,
)


def is_vertical(label: str) -> bool:
    return _VERTICAL.fullmatch(label.strip("-_ ")) is not None


def take_direction(heading: str) -> tuple[str, str]:
    """The direction in a column's heading, or '', and the rest of the heading."""
    found = sorted(_IN_HEADING.finditer(heading), key=lambda one: not is_vertical(one[1]))
    if not found:
        return "", heading
    return found[0][1], f"{heading[: found[0].start(1)]} {heading[found[0].end() :]}"


def _parts(path: PurePath) -> tuple[str, str, str]:
    """What stands before a name's direction, the direction, and what follows. The extension may be the direction."""
    for pattern, name in ((_APART, path.name), (_APART, path.stem), (_NAME, path.stem)):
        if found := pattern.fullmatch(name):
            return found[1], found[2].casefold(), found[3]
    return path.stem, "", ""


def surely_vertical(path: PurePath) -> bool:
    """Whether a word of the name can mean nothing else, as in A_UP or STA.HNZ.2016."""
    words = re.split(r"[_. ]|(?<![uU])-", path.name)
    before, direction, _ = _parts(path)
    # 'Up' and 'Vert' are also words in the names of places.
    return any(re.fullmatch(rf"(?i)u-?d|dwn|vrt|vertical[ea]?|{_SEED}z\d*", word) for word in words) or (
        re.fullmatch(_SURELY_VERTICAL, direction) is not None and (not before[-1:].isalpha() or direction == "dwn")
    )


def vertical_names(paths: Iterable[PurePath]) -> set[PurePath]:
    """The files named as verticals. An ending that is joined to a word, as in HECVER, counts beside a horizontal."""
    parts = {path: _parts(path) for path in paths}
    horizontal = {(path.parent, one[0]) for path, one in parts.items() if one[1] and not is_vertical(one[1])}
    found = set()
    for path, (before, direction, _) in parts.items():
        stands_apart = not before[-1:].isalpha() and direction != "u"
        if surely_vertical(path) or (is_vertical(direction) and (stands_apart or (path.parent, before) in horizontal)):
            found.add(path)
    return found


def other_motion(name: str) -> str | None:
    """Velocity or displacement, if a file's name says so."""
    words = re.findall(r"[a-z]+2?", name.casefold())
    if any(word.startswith(("acc", "pulse")) for word in words):
        return None
    if {"vel", "velocity", "vt2"} & set(words):
        return "velocity"
    return "displacement" if {"dis", "disp", "displ", "displacement", "dt2"} & set(words) else None


def pairs_by_name(paths: Iterable[PurePath]) -> dict[PurePath, str]:
    """The id of the pair that each file belongs to: two names that differ only by directions at right angles."""
    groups: dict[tuple[PurePath, str, str], dict[PurePath, str]] = defaultdict(dict)
    for path in paths:
        before, direction, after = _parts(path)
        if direction:
            groups[path.parent, before, after][path] = direction
    ids: dict[PurePath, str] = {}
    for (folder, before, after), group in groups.items():
        if len(group) == 2 and _at_right_angles(*group.values()):
            after = after.removesuffix(next(iter(group)).suffix)
            ids |= dict.fromkeys(group, (before.rstrip("-_. ") + after).strip("-_. ") or folder.name)
    return ids


def _at_right_angles(first: str, second: str) -> bool:
    if (one := _azimuth(first)) is not None and (other := _azimuth(second)) is not None:
        return (one - other) % 180 == 90
    if re.fullmatch(f"{_SEED}.", first) and first[:2] == second[:2]:
        return {first[2], second[2]} in ({"n", "e"}, {"1", "2"})
    return {first, second} in _PARTNERS


def _azimuth(direction: str) -> int | None:
    """Degrees from north, give or take 180."""
    if re.fullmatch(r"[ns]\d\d[ew]", direction):
        return int(direction[1:3]) * (1 if direction[::3] in ("ne", "sw") else -1)
    return int(direction) if direction.isdecimal() else None
