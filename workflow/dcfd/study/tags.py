"""Chooses elements by tags, ranges such as 101-120 or 101-120:2, and patterns such as 1?1 or 2*."""

import re
from collections.abc import Collection
from fnmatch import fnmatchcase

from dcfd.errors import InputError

Tags = int | str | list[int | str]

# No leading zeros: they come from a date or from thousands, and never from a tag.
_TAG = re.compile(r"0|[1-9]\d*", re.ASCII)
_RANGE = re.compile(r"(0|[1-9]\d*)-([1-9]\d*)(?::([1-9]\d*))?", re.ASCII)
_PATTERN = re.compile(r"\d*[?*][\d?*]*", re.ASCII)
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([,\s]\d{3})+", re.ASCII)


def parts(tags: Tags) -> list[int | range | str]:
    """Each tag, range and pattern. Text may hold several, between spaces, commas or semicolons."""
    found: list[int | range | str] = []
    for item in tags if isinstance(tags, list) else [tags]:
        if isinstance(item, int):
            found.append(item)
        else:
            text = re.sub(r"\s*[-\u2010-\u2014\u2212]\s*", "-", item.strip("[] "))
            found += [_part(word, item) for word in re.split(r"[\s,;]+", text) if word]
    if not found:
        raise InputError("no element is named; give a tag, a range such as 101-120, or a pattern such as 1?1")
    return found


def _part(word: str, whole: str) -> int | range | str:
    if _TAG.fullmatch(word):
        return int(word)
    if _PATTERN.fullmatch(word):
        return word
    if match := _RANGE.fullmatch(word):
        first, last, step = (int(number) for number in match.groups("1"))
        if first > last:
            raise InputError(f"the range '{word}' runs backwards; write the lower tag first")
        return range(first, last + 1, step)
    raise InputError(
        f"'{whole}' names no elements; write tags (101, 102), a range (101-120 or 101-120:2) or a pattern (1?1 or 2*), "
        "and in a spreadsheet format the cell as text, or it may become a date"
    )


def chosen(tags: Tags, present: Collection[int]) -> list[int]:
    """The elements among `present` that are meant, each once. A range may have gaps, but may not be empty."""
    if isinstance(tags, str) and _THOUSANDS.fullmatch(text := " ".join(tags.split())):
        joined = int(re.sub(r"\D", "", text))
        if joined in present:
            raise InputError(f"'{tags}' could be a list or the element {joined}; write {joined}, or a list as 1, 2")
    found: list[int] = []
    for part in parts(tags):
        if isinstance(part, int):
            if part not in present:
                raise InputError(f"the model has no element {part}; correct the tag")
            found.append(part)
            continue
        if isinstance(part, range):
            matches, text = [tag for tag in present if tag in part], f"{part.start}-{part.stop - 1}"
        else:
            matches, text = [tag for tag in present if fnmatchcase(str(tag), part)], part
        if not matches:
            raise InputError(
                f"no element matches '{text}'; the model's tags run from {min(present, default=0)} "
                f"to {max(present, default=0)}"
            )
        found += sorted(matches)
    return list(dict.fromkeys(found))
